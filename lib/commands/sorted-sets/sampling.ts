import type { Handlers } from '../../engine/handlers'
import type { Traits } from '../../engine/traits'
import { type DoubleFormat, formatDouble } from '../../protocol/double-text'
import { formatDoubleInFull } from '../../structures/printf'
import { SortedSetValue } from '../../structures/sorted-set'
import { readSampleRequest, samplePositions } from '../shared/random-sample'
import { readCursor, readScanOptions, scanReply } from '../shared/scan'
import { entriesReply } from './replies'

/** ZSCAN gives a compact set's scores as they are held. A listpack holds whole ones as integers. */
function compactFormatOf({ doublesHave17Digits, usesZiplists }: Traits): DoubleFormat {
  if (!doublesHave17Digits) return formatDouble
  const isHeldAsInteger = (score: number): boolean =>
    !usesZiplists && Number.isInteger(score) && Math.abs(score) <= 2 ** 62
  return (score) => (isHeldAsInteger(score) ? formatDouble(score) : formatDoubleInFull(score))
}

export const samplingHandlers: Handlers = {
  zrandmember(call) {
    const key = call.next()
    if (!call.hasMore) {
      const zset = call.db.read(key, SortedSetValue)
      return zset ? zset.at(call.engine.random.below(zset.size)).member : null
    }
    const { count, withValues } = readSampleRequest(call, 'withscores')
    const zset = call.db.read(key, SortedSetValue)
    if (!zset) return []
    // Redis gives a whole set from the highest score down, and part of a listpack from the lowest up.
    if (count >= zset.size) return entriesReply(zset.slice(0, zset.size, true), withValues)
    const ranks = samplePositions(call, zset.size, count)
    if (count > 0 && zset.isCompact) ranks.sort((a, b) => a - b)
    const entries = ranks.map((rank) => zset.at(rank))
    return entriesReply(entries, withValues)
  },

  zscan(call) {
    const key = call.next()
    const cursor = readCursor(call)
    const zset = call.db.read(key, SortedSetValue)
    if (!zset) return scanReply(0, [])
    const { count, matches, omitsValues } = readScanOptions(call, 'zset')
    const page = zset.scan(cursor, count)
    const format = zset.isCompact ? compactFormatOf(call.engine.traits) : formatDoubleInFull
    const members = page.keys.filter(matches)
    const items = omitsValues ? members : members.flatMap((member) => [member, format(zset.score(member)!)])
    return scanReply(page.cursor, items)
  },
}
