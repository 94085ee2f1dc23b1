import type { Call, Handlers } from '../../engine/handlers'
import type { Reply } from '../../protocol/reply'
import { SortedSetValue } from '../../structures/sorted-set'
import { distanceBetween, findWithin, type Found } from './geohash-search'
import { ROUNDED_TRIGONOMETRY } from './geohash-trigonometry'
import { distanceReply, pointReply } from './measures'
import { type Query, readRadiusQuery, readSearchQuery, wantsDetails } from './query'

/** COUNT keeps the nearest, unless ANY lets the search stop at the first that it meets. */
function arrange(found: Found[], { order, count, flags }: Query): Found[] {
  if (order === 'desc') found.sort((a, b) => b.metres - a.metres)
  else if (order === 'asc' || (count && !flags.has('any'))) found.sort((a, b) => a.metres - b.metres)
  return found.slice(0, count)
}

function describe(call: Call, { member, score, point, metres }: Found, { flags }: Query, unit: number): Reply {
  const details: Reply[] = [member]
  if (flags.has('withdist')) details.push(distanceReply(metres / unit))
  if (flags.has('withhash')) details.push(BigInt(Math.trunc(score)))
  if (flags.has('withcoord')) details.push(pointReply(call, point))
  return details
}

function search(call: Call, zset: SortedSetValue | undefined, query: Query, storeEvent: string): Reply {
  const { db } = call
  const { centre, area, count, flags, destination } = query
  const limit = count && flags.has('any') ? count : Infinity
  const found = zset && centre && area ? arrange(findWithin(zset, centre, area, limit), query) : []
  if (!centre || !area || found.length === 0) {
    if (destination === undefined) return []
    db.delete(destination)
    return 0
  }
  if (destination === undefined) {
    return found.map((each) => (wantsDetails(query) ? describe(call, each, query, area.unit) : each.member))
  }
  const entries = found.map(({ member, score, point }) => ({
    member,
    score: flags.has('storedist') ? distanceBetween(centre, point, ROUNDED_TRIGONOMETRY) / area.unit : score,
  }))
  db.set(destination, SortedSetValue.from(entries, call.engine.config.values))
  db.changed(destination, storeEvent, entries.length)
  return entries.length
}

function searchRadius(call: Call, form: { byMember: boolean; mayStore: boolean }): Reply {
  const zset = call.db.read(call.next(), SortedSetValue)
  if (!zset && call.engine.traits.georadiusStopsAtMissingKey) return []
  return search(call, zset, readRadiusQuery(call, zset, form), 'georadiusstore')
}

function searchArea(call: Call, destination?: string): Reply {
  const zset = call.db.read(call.next(), SortedSetValue)
  return search(call, zset, readSearchQuery(call, zset, destination), 'geosearchstore')
}

export const searchHandlers: Handlers = {
  georadius: (call) => searchRadius(call, { byMember: false, mayStore: true }),
  georadius_ro: (call) => searchRadius(call, { byMember: false, mayStore: false }),
  georadiusbymember: (call) => searchRadius(call, { byMember: true, mayStore: true }),
  georadiusbymember_ro: (call) => searchRadius(call, { byMember: true, mayStore: false }),
  geosearch: (call) => searchArea(call),
  geosearchstore: (call) => searchArea(call, call.next()),
}
