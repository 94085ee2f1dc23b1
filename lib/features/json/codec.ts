// Redis's own encodings. Version 3 is the document as JSON text. Version 0, of RedisJSON 1, is a tree of tagged nodes.
import { isUtf8 } from 'node:buffer'
import { toBytes } from '../../protocol/bytes'
import { CommandError } from '../../protocol/reply'
import { CorruptData } from '../../rdb/format'
import { moduleCodec, type ModuleReader } from '../../rdb/module-value'
import { TYPE_NAME } from './type-name'
import { MAX_DOCUMENT_DEPTH } from './limits'
import { parseJson } from './text/parse'
import { toJsonText } from './text/write'
import { JsonDocument } from './value/document'
import { type Json, JsonArray, JsonObject } from './value/json'
import { Float } from './value/numbers'

const Node = { null: 1, string: 2, float: 4, integer: 8, boolean: 16, object: 32, array: 64, member: 128 } as const

const corrupt = (cause: string): CorruptData => new CorruptData(`a JSON document is not valid: ${cause}`)

function readUtf8(reader: ModuleReader): string {
  const bytes = reader.blob()
  if (!isUtf8(bytes)) throw corrupt('it is not UTF-8')
  return toBytes(bytes)
}

function readNode(reader: ModuleReader, depth: number): Json {
  const tag = reader.count()
  if (tag === Node.null) return null
  if (tag === Node.string) return readUtf8(reader)
  if (tag === Node.integer) return reader.signed()
  if (tag === Node.boolean) return reader.string() === '1'
  if (tag === Node.float) {
    const value = reader.double()
    if (!Number.isFinite(value)) throw corrupt('a number is not finite')
    return new Float(value)
  }
  if (tag !== Node.array && tag !== Node.object) throw corrupt(`it has a node of kind ${tag}`)
  const length = reader.count()
  if (length > reader.remaining) throw corrupt('it is cut off')
  if (depth === MAX_DOCUMENT_DEPTH) throw corrupt(`it has more than ${depth} levels`)
  if (tag === Node.array) return JsonArray.of(Array.from({ length }, () => readNode(reader, depth + 1)))
  const members = new Map<string, Json>()
  for (let i = 0; i < length; i++) {
    if (reader.count() !== Node.member) throw corrupt('a member has no name')
    members.set(readUtf8(reader), readNode(reader, depth + 1))
  }
  return JsonObject.of(members)
}

function readText(reader: ModuleReader): Json {
  const text = readUtf8(reader)
  try {
    // Some releases of the module end the text with a NUL.
    return parseJson(text.endsWith('\0') ? text.slice(0, -1) : text, { maxDepth: MAX_DOCUMENT_DEPTH })
  } catch (thrown) {
    throw thrown instanceof CommandError ? corrupt(thrown.message) : thrown
  }
}

export const documentCodec = moduleCodec<JsonDocument>({
  name: TYPE_NAME,
  version: 3,
  write: (writer, { root }) => writer.string(toJsonText(root)),
  read(reader) {
    if (reader.version === 0) return new JsonDocument(readNode(reader, 0))
    if (reader.version === 3) return new JsonDocument(readText(reader))
    throw new CorruptData(`ioredis-double does not read version ${reader.version} of ${TYPE_NAME}`)
  },
})
