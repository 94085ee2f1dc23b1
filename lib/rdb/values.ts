// Values in RDB form. A file has the key between the type byte and the value; a DUMP payload has none.
import { type EncodingLimits, isSpent, type StringValue, typeOf, type Value } from '../structures/value'
import type { Codec, ValueReader } from './codec'
import { CorruptData, type RdbFormat, RdbType, REDIS_8_FORMAT } from './format'
import { hashCodec } from './hash'
import { listCodec } from './list'
import { readModuleId } from './module-id'
import { writePayload } from './payload'
import type { RdbReader } from './reader'
import { setCodec } from './set'
import { sortedSetCodec } from './sorted-set'
import type { RdbWriter } from './writer'

const stringCodec: Codec<StringValue> = {
  readers: { [RdbType.string]: (reader) => reader.string() },
  typeOf: () => RdbType.string,
  write: (writer, value) => writer.string(value.toString()),
}

const CODECS: Record<string, Codec<Value>> = {
  string: stringCodec,
  list: listCodec,
  set: setCodec,
  zset: sortedSetCodec,
  hash: hashCodec,
}

const READERS = new Map<number, ValueReader>(
  Object.values(CODECS).flatMap(({ readers }) =>
    Object.entries(readers).map(([type, read]) => [Number(type), read] as const),
  ),
)

/** How the values of a feature's type are stored. Its codec is loaded when one is met. */
export interface StoredType {
  /** As TYPE gives it. */
  readonly name: string
  /** The bytes that introduce it in RDB data. A module's type has none, and is known by its name. */
  readonly rdbTypes?: readonly number[]
  /** For a module's type whose encoding is not Redis's: the name that it is stored under. Redis cannot read it. */
  readonly ownEncoding?: string
  codec(): Codec<Value>
}

/** Reads and writes the values of one server. */
export class ValueCodecs {
  constructor(
    private readonly limits: EncodingLimits,
    private readonly otherTypes: readonly StoredType[],
    readonly format: RdbFormat = REDIS_8_FORMAT,
  ) {}

  /** The type byte that goes with what `write` writes. */
  rdbTypeOf(value: Value): number {
    return this.codecOf(value).typeOf(value, this.format)
  }

  write(writer: RdbWriter, value: Value): void {
    this.codecOf(value).write(writer, value)
  }

  /** Reads a value that is stored as `type`, in the encoding that the limits allow. Throws CorruptData with the cause. */
  read(reader: RdbReader, type: number): Value {
    const read = READERS.get(type) ?? this.otherTypeAt(reader, type)?.codec().readers[type]
    if (!read) throw new CorruptData(`unknown value type ${type}`)
    const value = read(reader, this.limits)
    if (isSpent(value)) throw new CorruptData(`a ${typeOf(value)} is empty`)
    return value
  }

  /** The payload that DUMP gives. */
  dump(value: Value): string {
    return writePayload((writer) => {
      writer.byte(this.rdbTypeOf(value))
      this.write(writer, value)
    }, this.format)
  }

  private otherTypeAt(reader: RdbReader, type: number): StoredType | undefined {
    if (type !== RdbType.module) return this.otherTypes.find(({ rdbTypes }) => rdbTypes?.includes(type))
    const { position } = reader
    const { name } = readModuleId(reader)
    reader.position = position
    const found = this.otherTypes.find((each) => (each.ownEncoding ?? each.name) === name)
    if (found) return found
    throw new CorruptData(
      this.otherTypes.some((each) => each.name === name)
        ? `ioredis-double does not read Redis's encoding of the module type ${name}`
        : `this server has no module for the type ${name}`,
    )
  }

  private codecOf(value: Value): Codec<Value> {
    const type = typeOf(value)
    const codec = CODECS[type] ?? this.otherTypes.find(({ name }) => name === type)?.codec()
    if (!codec) throw new Error(`A ${type} has no RDB form`)
    return codec
  }
}
