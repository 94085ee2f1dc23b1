import { formatDouble } from '../protocol/double-text'
import { parseDecimal } from '../structures/numbers'
import { type ScoredMember, SortedSetValue } from '../structures/sorted-set'
import type { EncodingLimits } from '../structures/value'
import { type Codec, inRecords, readCounted } from './codec'
import { CorruptData, RdbType } from './format'
import { decodeListpack } from './listpack'
import type { RdbReader } from './reader'
import { decodeZiplist, hasListpacks, writePacked } from './ziplist'

/** The scores that a length byte stands for, in place of text. */
const SPECIAL_SCORES: Record<number, number | undefined> = { 253: NaN, 254: Infinity, 255: -Infinity }

const toScore = (text: string): number => parseDecimal(text) ?? NaN

function readTextScore(reader: RdbReader): number {
  const length = reader.byte()
  return SPECIAL_SCORES[length] ?? toScore(reader.bytes(length).toString('latin1'))
}

function sortedSetOf(entries: readonly ScoredMember[], limits: EncodingLimits): SortedSetValue {
  if (entries.some(({ score }) => Number.isNaN(score))) throw new CorruptData('a score is not a number')
  const zset = SortedSetValue.from(entries, limits)
  if (zset.size < entries.length) throw new CorruptData('a sorted set has a member twice')
  return zset
}

function readPlain(reader: RdbReader, limits: EncodingLimits, readScore: () => number): SortedSetValue {
  const entries = readCounted(reader, () => ({ member: reader.string(), score: readScore() }))
  return sortedSetOf(entries, limits)
}

/** A packed set stays packed unless it has too many members, however long they are. */
function unpack(items: readonly string[], limits: EncodingLimits): SortedSetValue {
  const entries = inRecords(items, 2).map(([member, score]) => ({ member, score: toScore(score) }))
  const zset = sortedSetOf(entries, limits)
  zset.isCompact = zset.size <= limits['zset-max-listpack-entries']
  return zset
}

export const sortedSetCodec: Codec<SortedSetValue> = {
  readers: {
    [RdbType.zset]: (reader, limits) => readPlain(reader, limits, () => reader.bytes(8).readDoubleLE()),
    [RdbType.zsetWithTextScores]: (reader, limits) => readPlain(reader, limits, () => readTextScore(reader)),
    [RdbType.zsetZiplist]: (reader, limits) => unpack(decodeZiplist(reader.blob()), limits),
    [RdbType.zsetListpack]: (reader, limits) => unpack(decodeListpack(reader.blob()), limits),
  },

  typeOf(zset, format) {
    if (!zset.isCompact) return RdbType.zset
    return hasListpacks(format) ? RdbType.zsetListpack : RdbType.zsetZiplist
  },

  write(writer, zset) {
    if (zset.isCompact) {
      const items = zset.slice(0, zset.size).flatMap(({ member, score }) => [member, formatDouble(score)])
      return writePacked(writer, items)
    }
    writer.length(zset.size)
    zset.walk(0, zset.size, true, (member, score) => {
      writer.string(member)
      writer.reserve(8).writeDoubleLE(score)
    })
  },
}
