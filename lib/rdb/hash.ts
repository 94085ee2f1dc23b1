import { HashValue } from '../structures/hash'
import { parseInt64 } from '../structures/numbers'
import type { EncodingLimits } from '../structures/value'
import { type Codec, inRecords, readCounted } from './codec'
import { CorruptData, type RdbFormat, RdbType, Since } from './format'
import { decodeListpack } from './listpack'
import type { RdbReader } from './reader'
import type { RdbWriter } from './writer'
import { decodeZiplist, decodeZipmap, hasListpacks, writePacked } from './ziplist'

/** In place of the time of a field that has no TTL. */
const NO_EXPIRY = 0
const VALKEY_NO_EXPIRY = -1
/** Stored times take 48 bits. */
const TIME_LIMIT = 2 ** 48

interface ExpiringField {
  readonly field: string
  readonly value: string
  readonly at: number
}

function hashOf(pairs: readonly (readonly string[])[], limits: EncodingLimits): HashValue {
  const hash = new HashValue(limits)
  for (const [field, value] of pairs) if (!hash.set(field, value)) throw new CorruptData('a hash has a field twice')
  return hash
}

function expiringHashOf(fields: readonly ExpiringField[], limits: EncodingLimits): HashValue {
  const pairs = fields.map(({ field, value }) => [field, value])
  const hash = hashOf(pairs, limits)
  hash.prepareForExpiry()
  // From the last, so that fields with equal times keep their order.
  for (const { field, at } of [...fields].reverse()) {
    if (!(at >= 0 && at < TIME_LIMIT)) throw new CorruptData('a hash field has an invalid expiry time')
    if (at !== NO_EXPIRY) hash.expire(field, at)
  }
  return hash
}

/** A packed hash stays packed unless it has too many fields, however long they are. */
function keepPacked(hash: HashValue, limits: EncodingLimits): HashValue {
  hash.isCompact = hash.size <= limits['hash-max-listpack-entries']
  return hash
}

const unpack = (items: readonly string[], limits: EncodingLimits): HashValue =>
  keepPacked(hashOf(inRecords(items, 2), limits), limits)

function readEarliestTime(reader: RdbReader): number {
  const at = Number(reader.bytes(8).readBigUInt64LE())
  if (at > TIME_LIMIT) throw new CorruptData('a hash has an invalid earliest expiry time')
  return at
}

/** Each field's time is stored as its distance from `origin`. */
function readExpiring(reader: RdbReader, limits: EncodingLimits, origin: number): HashValue {
  const fields = readCounted(reader, () => {
    const offset = reader.length()
    return { at: offset === NO_EXPIRY ? NO_EXPIRY : origin + offset, field: reader.string(), value: reader.string() }
  })
  return expiringHashOf(fields, limits)
}

function readPackedExpiring(reader: RdbReader, limits: EncodingLimits): HashValue {
  const records = inRecords(decodeListpack(reader.blob()), 3)
  const fields = records.map(([field, value, at]) => ({ field, value, at: Number(parseInt64(at)) }))
  return keepPacked(expiringHashOf(fields, limits), limits)
}

/** Valkey gives each field, its value, and its time or -1. */
function readValkeyExpiring(reader: RdbReader, limits: EncodingLimits): HashValue {
  const fields = readCounted(reader, () => {
    const [field, value, at] = [reader.string(), reader.string(), Number(reader.bytes(8).readBigInt64LE())]
    return { field, value, at: at === VALKEY_NO_EXPIRY ? NO_EXPIRY : at }
  })
  return Object.assign(expiringHashOf(fields, limits), { isCompact: false })
}

function writeValkeyExpiring(writer: RdbWriter, hash: HashValue): void {
  writer.length(hash.size)
  for (const [field, value] of hash.entries()) {
    const at = hash.expiresAt(field)
    writer.string(field)
    writer.string(value)
    writer.reserve(8).writeBigInt64LE(BigInt(at === Infinity ? VALKEY_NO_EXPIRY : at))
  }
}

const isValkeyExpiring = (hash: HashValue, { magic }: RdbFormat): boolean =>
  magic === 'VALKEY' && hash.nextExpiryAt !== Infinity

const hasPackedTimes = (hash: HashValue, { magic }: RdbFormat): boolean =>
  magic === 'REDIS' && hash.encoding === 'listpackex'

function typeOf(hash: HashValue, format: RdbFormat): number {
  if (isValkeyExpiring(hash, format)) return RdbType.preReleaseHashWithExpiries
  if (hash.isCompact && !hasListpacks(format)) return RdbType.hashZiplist
  if (hash.isCompact) return hasPackedTimes(hash, format) ? RdbType.hashListpackWithExpiries : RdbType.hashListpack
  return hash.nextExpiryAt === Infinity ? RdbType.hash : RdbType.hashWithExpiries
}

function write(writer: RdbWriter, hash: HashValue): void {
  if (isValkeyExpiring(hash, writer.format)) return writeValkeyExpiring(writer, hash)
  const hasTimes = hasPackedTimes(hash, writer.format) || hash.nextExpiryAt !== Infinity
  const earliest = hash.nextExpiryAt === Infinity ? NO_EXPIRY : hash.nextExpiryAt
  const storedTime = (field: string, origin: number): number =>
    hash.expiresAt(field) === Infinity ? NO_EXPIRY : hash.expiresAt(field) - origin

  if (hasTimes) writer.reserve(8).writeBigUInt64LE(BigInt(earliest))
  if (hash.isCompact) {
    const items = [...hash.entries()].flatMap((pair) => (hasTimes ? [...pair, String(storedTime(pair[0], 0))] : pair))
    return writePacked(writer, items)
  }
  writer.length(hash.size)
  for (const [field, value] of hash.entries()) {
    if (hasTimes) writer.length(storedTime(field, earliest - 1))
    writer.string(field)
    writer.string(value)
  }
}

export const hashCodec: Codec<HashValue> = {
  readers: {
    [RdbType.hash](reader, limits) {
      const pairs = readCounted(reader, () => [reader.string(), reader.string()])
      return hashOf(pairs, limits)
    },
    [RdbType.hashZipmap]: (reader, limits) => hashOf(inRecords(decodeZipmap(reader.blob()), 2), limits),
    [RdbType.hashZiplist]: (reader, limits) => unpack(decodeZiplist(reader.blob()), limits),
    [RdbType.hashListpack]: (reader, limits) => unpack(decodeListpack(reader.blob()), limits),
    [RdbType.preReleaseHashWithExpiries]: (reader, limits) =>
      reader.version >= Since.valkey ? readValkeyExpiring(reader, limits) : readExpiring(reader, limits, 0),
    [RdbType.hashWithExpiries]: (reader, limits) => readExpiring(reader, limits, readEarliestTime(reader) - 1),
    [RdbType.preReleaseHashListpackWithExpiries]: readPackedExpiring,
    [RdbType.hashListpackWithExpiries](reader, limits) {
      // The earliest time, which the fields give too.
      reader.bytes(8)
      return readPackedExpiring(reader, limits)
    },
  },
  typeOf,
  write,
}
