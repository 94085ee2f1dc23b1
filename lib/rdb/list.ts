import { ListValue } from '../structures/list'
import type { EncodingLimits } from '../structures/value'
import { type Codec, readCounted } from './codec'
import { CorruptData, RdbType } from './format'
import { decodeListpack, encodeListpack } from './listpack'
import type { RdbReader } from './reader'
import { decodeZiplist, hasListpacks, writePacked } from './ziplist'

/** A node holds one large element as it is, or a listpack. */
const Container = { plain: 1, packed: 2 } as const
/** The size of a node under Redis's default settings. */
const NODE_BYTES = 8192

interface Node {
  readonly elements: readonly string[]
  /** Whether a list of this node alone is loaded as a listpack, if it is small enough. */
  readonly canStandAlone: boolean
  readonly isPlain?: boolean
}

const packed = (elements: readonly string[]): Node => ({ elements, canStandAlone: true })

function listOf(nodes: readonly Node[], limits: EncodingLimits): ListValue {
  const list = new ListValue(limits)
  const filled = nodes.filter(({ elements }) => elements.length > 0)
  for (const { elements, isPlain = false } of filled) list.appendNode(elements, isPlain)
  if (filled.every((node) => node.canStandAlone)) list.pack()
  return list
}

function pushedListOf(elements: readonly string[], limits: EncodingLimits): ListValue {
  const list = new ListValue(limits)
  for (const element of elements) list.push('right', [element])
  return list
}

function readNode(reader: RdbReader): Node {
  const container = reader.length()
  if (container === Container.packed) return packed(decodeListpack(reader.blob()))
  if (container === Container.plain) return { elements: [reader.string()], canStandAlone: false, isPlain: true }
  throw new CorruptData(`unknown quicklist container ${container}`)
}

export const listCodec: Codec<ListValue> = {
  readers: {
    [RdbType.list]: (reader, limits) =>
      pushedListOf(
        readCounted(reader, () => reader.string()),
        limits,
      ),
    [RdbType.listZiplist]: (reader, limits) =>
      listOf([{ elements: decodeZiplist(reader.blob()), canStandAlone: false }], limits),
    [RdbType.listOfZiplists](reader, limits) {
      const nodes = readCounted(reader, () => packed(decodeZiplist(reader.blob())))
      return listOf(nodes, limits)
    },
    [RdbType.listOfListpacks](reader, limits) {
      const nodes = readCounted(reader, () => readNode(reader))
      return listOf(nodes, limits)
    },
  },

  typeOf: (_, format) => (hasListpacks(format) ? RdbType.listOfListpacks : RdbType.listOfZiplists),

  write(writer, list) {
    const nodes = list.nodes()
    writer.length(nodes.length)
    if (!hasListpacks(writer.format)) return nodes.forEach((node) => writePacked(writer, node))
    for (const node of nodes) {
      const isPlain = list.encoding === 'quicklist' && node.length === 1 && node[0].length > NODE_BYTES
      writer.length(isPlain ? Container.plain : Container.packed)
      writer.string(isPlain ? node[0] : encodeListpack(node))
    }
  },
}
