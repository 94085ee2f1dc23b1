// Redis's own encoding of a vector set: a header, any projection, and then each element with its node of the graph.
//
// A node is a counted list of integers: its id, its level, then for each layer the number of its links, the most that it
// may have and their ids, and last the bits of its norm and range. Redis 8.6 puts a version above the level, and one more
// integer after each layer. It reads the form of 8.0 too, so that is the one that is written.
import { CorruptData } from '../../rdb/format'
import { moduleCodec, type ModuleReader, type ModuleWriter } from '../../rdb/module-value'
import { type Element, HIGHEST_LEVEL } from './value/element'
import { capacityOf } from './value/graph'
import { Projection } from './value/projection'
import { bytesOf, FLOAT_BYTES, memoryOf, QUANTIZATIONS, type StoredVector } from './value/vector'
import { M_LIMITS, VectorSet } from './value/vector-set'

const Has = { projection: 1, attributes: 2 } as const
/** The quantization and the level each take the lowest byte of their integer. */
const BYTE_VALUES = 2 ** 8
const NODE_VERSION_UNIT = 2 ** 24
const NEWEST_NODE_VERSION = 1

function check(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new CorruptData(`a vector set has ${fault}`)
}

const packScales = ({ norm, range }: StoredVector): bigint => new BigUint64Array(Float32Array.of(norm, range).buffer)[0]

const unpackScales = (bits: bigint): Float32Array => new Float32Array(BigUint64Array.of(bits).buffer)

function writeNode(writer: ModuleWriter, set: VectorSet, element: Element): void {
  const layers = set
    .neighboursOf(element)
    .flatMap((links, layer) => [links.length, capacityOf(layer, set.layout.m), ...links.map(({ id }) => id)])
  const fields = [element.id, element.level, ...layers, packScales(element.vector)]
  writer.integer(fields.length)
  for (const field of fields) writer.integer(field)
}

function write(writer: ModuleWriter, set: VectorSet): void {
  const { dimensions, quantization, m, projection } = set.layout
  const hasAttributes = set.attributeCount > 0
  writer.integer(dimensions)
  writer.integer(set.size)
  writer.integer(m * BYTE_VALUES + QUANTIZATIONS.indexOf(quantization))
  writer.integer((projection ? Has.projection : 0) | (hasAttributes ? Has.attributes : 0))
  if (projection) {
    writer.integer(projection.inputDimensions)
    writer.string(bytesOf(projection.matrix))
  }
  for (const element of [...set.elements()].reverse()) {
    writer.string(element.name)
    if (hasAttributes) writer.string(element.attributes ?? '')
    writer.string(bytesOf(element.vector.data))
    writeNode(writer, set, element)
  }
}

function readMemory(reader: ModuleReader, byteLength: number, what: string): ArrayBufferLike {
  const blob = reader.blob()
  check(byteLength > 0 && blob.length === byteLength, `${what} of the wrong size`)
  return memoryOf(blob)
}

function readProjection(reader: ModuleReader, dimensions: number): Projection {
  const inputDimensions = reader.count()
  const memory = readMemory(reader, inputDimensions * dimensions * FLOAT_BYTES, 'a projection')
  return new Projection(inputDimensions, new Float32Array(memory))
}

/** Adds the ids that the node links to to `linked`. The links are not kept: the double makes its own. */
function readNode(reader: ModuleReader, linked: Set<number>): { id: number; level: number; scales: Float32Array } {
  let fieldsLeft = reader.count()
  const field = (): number => {
    check(--fieldsLeft > 0, 'a node that is too short')
    return reader.count()
  }
  const id = field()
  const levelAndVersion = field()
  const level = levelAndVersion % BYTE_VALUES
  const version = Math.floor(levelAndVersion / NODE_VERSION_UNIT)
  check(Number.isSafeInteger(id) && level <= HIGHEST_LEVEL, 'a node whose id or level is out of range')
  check(version <= NEWEST_NODE_VERSION, `a node of version ${version}, which ioredis-double does not read`)
  for (let layer = 0; layer <= level; layer++) {
    const links = field()
    check(links <= field(), 'a node with too many links')
    for (let i = 0; i < links; i++) linked.add(field())
    if (version > 0) field()
  }
  check(fieldsLeft === 1, 'a node that is too long')
  return { id, level, scales: unpackScales(reader.unsigned()) }
}

function readElement(reader: ModuleReader, set: VectorSet, hasAttributes: boolean, linked: Set<number>): Element {
  const { quantizer, layout } = set
  const name = reader.string()
  const attributes = (hasAttributes && reader.string()) || undefined
  const data = quantizer.view(readMemory(reader, quantizer.byteLength(layout.dimensions), 'a vector'))
  const { id, level, scales } = readNode(reader, linked)
  // Redis leaves any bits in the range of a vector that has none.
  const range = layout.quantization === 'int8' ? scales[1] : 0
  return { name, id, level, attributes, vector: { data, norm: scales[0], range } }
}

function read(reader: ModuleReader): VectorSet {
  const [dimensions, size, settings, flags] = [reader.count(), reader.count(), reader.count(), reader.count()]
  const quantization = QUANTIZATIONS.at(settings % BYTE_VALUES)
  const m = Math.floor(settings / BYTE_VALUES)
  check(quantization !== undefined && m >= M_LIMITS.least && m <= M_LIMITS.most, 'unknown settings')
  check(flags <= (Has.projection | Has.attributes), 'unknown flags')
  check(size > 0, 'no elements')
  const projection = flags & Has.projection ? readProjection(reader, dimensions) : undefined
  const set = new VectorSet({ quantization, dimensions, m, projection })

  const elements: Element[] = []
  const linked = new Set<number>()
  while (elements.length < size) elements.push(readElement(reader, set, (flags & Has.attributes) !== 0, linked))
  for (const element of elements.sort((a, b) => a.id - b.id)) {
    check(element.id > set.lastId && !set.get(element.name), 'an id or a name twice')
    set.append(element)
    linked.delete(element.id)
  }
  check(linked.size === 0, 'a link to no element')
  return set
}

export const vectorSetCodec = moduleCodec<VectorSet>({ name: 'vectorset', version: 0, write, read })
