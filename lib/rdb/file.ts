import { type Int64, narrow } from '../structures/numbers'
import type { Value } from '../structures/value'
import { crc64 } from './crc64'
import { canRead, CorruptData, Opcode, type RdbFormat } from './format'
import { writeLibraries } from './libraries'
import { readModuleId } from './module-id'
import { RdbReader } from './reader'
import type { ValueCodecs } from './values'
import { RdbWriter } from './writer'

export interface StoredKey {
  readonly db: number
  readonly key: string
  readonly value: Value
  readonly expiresAt: Int64 | undefined
}

/** What an RDB file holds. */
export interface RdbImage {
  /** Grouped by database. */
  readonly keys: Iterable<StoredKey>
  /** The code of the function libraries. */
  readonly libraries: readonly string[]
}

/** The magic word, and then the version in as many digits as are left. */
const HEADER_BYTES = 9
const HEADER = /^(REDIS|VALKEY)(.*)$/s
const LENGTHS_IN_HINT: Record<number, number> = { [Opcode.idleTime]: 1, [Opcode.resizeDb]: 2, [Opcode.slotInfo]: 3 }
const FIRST_VERSION_WITH_CHECKSUM = 5

export const looksLikeRdb = (bytes: Buffer): boolean => HEADER.test(bytes.toString('latin1', 0, HEADER_BYTES))

/** What a file says of itself. */
export interface RdbOrigin {
  /** The server that wrote it. */
  readonly product: 'redis' | 'valkey'
  readonly version: string
  readonly nowInSeconds: number
  readonly isAofBase: boolean
}

export function writeRdb(
  { keys, libraries }: RdbImage,
  codecs: ValueCodecs,
  { product, version, nowInSeconds, isAofBase }: RdbOrigin,
): Buffer {
  const { format } = codecs
  const writer = new RdbWriter(format)
  writer.raw(format.magic + String(format.version).padStart(HEADER_BYTES - format.magic.length, '0'))
  const fields = { [`${product}-ver`]: version, 'redis-bits': 64, ctime: nowInSeconds, 'aof-base': Number(isAofBase) }
  for (const [name, value] of Object.entries(fields)) {
    writer.byte(Opcode.field)
    writer.string(name)
    writer.string(String(value))
  }
  writeLibraries(writer, libraries)
  let selected = -1
  for (const { db, key, value, expiresAt } of keys) {
    if (db !== selected) {
      writer.byte(Opcode.selectDb)
      writer.length((selected = db))
    }
    if (expiresAt !== undefined) {
      writer.byte(Opcode.expiryInMilliseconds)
      writer.reserve(8).writeBigInt64LE(BigInt(expiresAt))
    }
    writer.byte(codecs.rdbTypeOf(value))
    writer.string(key)
    codecs.write(writer, value)
  }
  writer.byte(Opcode.end)
  writer.raw(crc64(writer.written))
  return writer.written
}

function readVersion(reader: RdbReader, bytes: Buffer, own: RdbFormat): number {
  if (!looksLikeRdb(bytes)) throw new CorruptData('it is not an RDB file')
  const [, magic, text] = HEADER.exec(reader.bytes(HEADER_BYTES).toString('latin1'))!
  const version = /^\d+$/.test(text) ? Number(text) : 0
  if (version >= 1 && canRead(own, version)) return version
  throw new CorruptData(
    `its format version is ${JSON.stringify(text)}${magic === 'VALKEY' ? " of Valkey's" : ''}, and this server writes ` +
      `${own.version}. Choose the version that wrote it, with 'version' or --version`,
  )
}

function readKey(reader: RdbReader, type: number, codecs: ValueCodecs): [key: string, value: Value] {
  const key = reader.string()
  try {
    return [key, codecs.read(reader, type)]
  } catch (thrown) {
    if (!(thrown instanceof CorruptData)) throw thrown
    throw new CorruptData(`${thrown.message}, in key ${JSON.stringify(key.slice(0, 100))}`)
  }
}

/** Skips a record that only helps Redis to size its tables or to evict. Returns whether `opcode` starts one. */
function skipHint(reader: RdbReader, opcode: number): boolean {
  if (opcode === Opcode.field) for (let i = 0; i < 2; i++) reader.blob()
  else if (opcode === Opcode.frequency) reader.byte()
  else if (opcode in LENGTHS_IN_HINT) for (let i = 0; i < LENGTHS_IN_HINT[opcode]; i++) reader.length()
  else return false
  return true
}

/** Reads the RDB data at the start of `bytes`, and says where it ends. Throws CorruptData. */
export function readRdb(bytes: Buffer, codecs: ValueCodecs): { keys: StoredKey[]; libraries: string[]; end: number } {
  const reader = new RdbReader(bytes)
  const version = (reader.version = readVersion(reader, bytes, codecs.format))
  const keys: StoredKey[] = []
  const libraries: string[] = []
  const seen = new Set<string>()
  let db = 0
  let expiresAt: Int64 | undefined
  for (let opcode = reader.byte(); opcode !== Opcode.end; opcode = reader.byte()) {
    if (opcode === Opcode.selectDb) db = reader.length()
    else if (opcode === Opcode.expiryInMilliseconds) expiresAt = narrow(reader.bytes(8).readBigInt64LE())
    else if (opcode === Opcode.expiryInSeconds) expiresAt = reader.bytes(4).readInt32LE() * 1000
    else if (opcode === Opcode.function) libraries.push(reader.string())
    else if (opcode === Opcode.moduleData)
      throw new CorruptData(
        `ioredis-double does not support the data that a module keeps under ${readModuleId(reader).name}`,
      )
    else if (!skipHint(reader, opcode)) {
      const [key, value] = readKey(reader, opcode, codecs)
      if (seen.size === seen.add(`${db} ${key}`).size)
        throw new CorruptData(`key ${JSON.stringify(key.slice(0, 100))} is there twice`)
      keys.push({ db, key, value, expiresAt })
      expiresAt = undefined
    }
  }
  if (version >= FIRST_VERSION_WITH_CHECKSUM) {
    const covered = bytes.subarray(0, reader.position)
    const checksum = reader.bytes(8)
    // Zero stands for a checksum that was not computed.
    if (checksum.some(Boolean) && !checksum.equals(crc64(covered))) throw new CorruptData('its checksum is wrong')
  }
  return { keys, libraries, end: reader.position }
}
