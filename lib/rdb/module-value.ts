// A value of a module's type: an id that holds the type's name and version, and then tagged numbers and strings.
import { type Int64, narrow } from '../structures/numbers'
import type { Value } from '../structures/value'
import type { Codec } from './codec'
import { CorruptData, type RdbFormat, RdbType } from './format'
import { moduleIdOf, readModuleId } from './module-id'
import { writePayload } from './payload'
import type { RdbReader } from './reader'
import type { RdbWriter } from './writer'

const Tag = { end: 0, signed: 1, unsigned: 2, float: 3, double: 4, string: 5 } as const

export class ModuleWriter {
  constructor(private readonly writer: RdbWriter) {}

  /** Redis gives signed and unsigned integers one tag. */
  integer(value: Int64): void {
    this.writer.length(Tag.unsigned)
    this.writer.length(value < 0 ? BigInt.asUintN(64, BigInt(value)) : value)
  }

  float(value: number): void {
    this.writer.length(Tag.float)
    this.writer.reserve(4).writeFloatLE(value)
  }

  double(value: number): void {
    this.writer.length(Tag.double)
    this.writer.reserve(8).writeDoubleLE(value)
  }

  string(bytes: string | Uint8Array): void {
    this.writer.length(Tag.string)
    this.writer.string(bytes)
  }
}

/** Each method throws CorruptData if something else comes next. */
export class ModuleReader {
  constructor(
    private readonly reader: RdbReader,
    /** Of the type's encoding. */
    readonly version: number,
  ) {}

  /** The bytes that are left, against which a count can be checked before room is made for it. */
  get remaining(): number {
    return this.reader.remaining
  }

  /** Inexact beyond 2^53. */
  count(): number {
    return Number(this.after(Tag.unsigned).exactLength())
  }

  unsigned(): bigint {
    return BigInt(this.after(Tag.unsigned).exactLength())
  }

  signed(): Int64 {
    return narrow(BigInt.asIntN(64, this.unsigned()))!
  }

  float(): number {
    return this.after(Tag.float).bytes(4).readFloatLE()
  }

  double(): number {
    return this.after(Tag.double).bytes(8).readDoubleLE()
  }

  string(): string {
    return this.after(Tag.string).string()
  }

  /** Not a copy. */
  blob(): Buffer {
    return this.after(Tag.string).blob()
  }

  end(): void {
    this.after(Tag.end)
  }

  private after(tag: number): RdbReader {
    const found = this.reader.length()
    if (found !== tag) throw new CorruptData(`a module's value has a field of kind ${found} in place of ${tag}`)
    return this.reader
  }
}

export interface ModuleEncoding<T extends Value> {
  /** Nine letters, digits, `-` or `_`. It is Redis's name for the type only if the encoding is Redis's too. */
  readonly name: string
  /** The one that `write` writes. Later ones are refused. */
  readonly version: number
  write(writer: ModuleWriter, value: T): void
  /** Throws CorruptData on inconsistent data. */
  read(reader: ModuleReader): T
}

export function moduleCodec<T extends Value>(encoding: ModuleEncoding<T>): Codec<T> {
  function read(reader: RdbReader): T {
    const { name, version } = readModuleId(reader)
    if (version > encoding.version) throw new CorruptData(`ioredis-double does not read version ${version} of ${name}`)
    const fields = new ModuleReader(reader, version)
    const value = encoding.read(fields)
    fields.end()
    return value
  }

  return {
    readers: { [RdbType.module]: read },
    typeOf: () => RdbType.module,
    write(writer, value) {
      writer.length(moduleIdOf(encoding.name, encoding.version))
      encoding.write(new ModuleWriter(writer), value)
      writer.length(Tag.end)
    },
  }
}

/** Every version restores a payload of this format. */
const OLDEST_FORMAT: RdbFormat = { magic: 'REDIS', version: 9 }

/** The command that creates a key whose value `write` writes, from the id of its type on. */
export function commandToRestore(key: string, write: (writer: RdbWriter) => void): string[] {
  const payload = writePayload((writer) => {
    writer.byte(RdbType.module)
    write(writer)
  }, OLDEST_FORMAT)
  return ['RESTORE', key, '0', payload]
}
