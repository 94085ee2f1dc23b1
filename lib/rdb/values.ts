// Values in RDB form. A file has the key between the type byte and the value; a DUMP payload has none.
import {
  type EncodingLimits,
  isSpent,
  type StringValue,
  typeOf,
  type Value,
  type ValueType,
} from '../structures/value'
import type { Codec, ValueReader } from './codec'
import { CorruptData, RdbType } from './format'
import { hashCodec } from './hash'
import { listCodec } from './list'
import { writePayload } from './payload'
import type { RdbReader } from './reader'
import { setCodec } from './set'
import { sortedSetCodec } from './sorted-set'
import { streamCodec } from '../features/streams/codec'
import type { RdbWriter } from './writer'

const stringCodec: Codec<StringValue> = {
  readers: { [RdbType.string]: (reader) => reader.string() },
  typeOf: () => RdbType.string,
  write: (writer, value) => writer.string(value.toString()),
}

const CODECS: Partial<Record<ValueType, Codec<Value>>> = {
  string: stringCodec,
  list: listCodec,
  set: setCodec,
  zset: sortedSetCodec,
  hash: hashCodec,
  stream: streamCodec,
}

const READERS = new Map<number, ValueReader>(
  Object.values(CODECS).flatMap(({ readers }) =>
    Object.entries(readers).map(([type, read]) => [Number(type), read] as const),
  ),
)

function codecOf(value: Value): Codec<Value> {
  const codec = CODECS[typeOf(value)]
  if (!codec) throw new Error(`A ${typeOf(value)} has no RDB form`)
  return codec
}

/** The type byte that goes with what `writeValue` writes. */
export const rdbTypeOf = (value: Value): number => codecOf(value).typeOf(value)

export const writeValue = (writer: RdbWriter, value: Value): void => codecOf(value).write(writer, value)

/** Reads a value that is stored as `type`, in the encoding that `limits` allow. Throws CorruptData with the cause. */
export function readValue(reader: RdbReader, type: number, limits: EncodingLimits): Value {
  if (type === RdbType.module || type === RdbType.preReleaseModule)
    throw new CorruptData('ioredis-double does not support values of module types')
  const read = READERS.get(type)
  if (!read) throw new CorruptData(`unknown value type ${type}`)
  const value = read(reader, limits)
  if (isSpent(value)) throw new CorruptData(`a ${typeOf(value)} is empty`)
  return value
}

/** The payload that DUMP gives. */
export function dumpValue(value: Value): string {
  return writePayload((writer) => {
    writer.byte(rdbTypeOf(value))
    writeValue(writer, value)
  })
}
