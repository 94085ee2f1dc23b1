// The arguments of GEOSEARCH and of the older GEORADIUS commands.
import { readDouble } from '../../commands/shared/doubles'
import { error, syntaxError } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import type { SortedSetValue } from '../../structures/sorted-set'
import { type Point, pointOf } from './geohash'
import type { Shape } from './geohash-search'
import { readPoint, readUnit } from './measures'
import { readPolygon } from './polygon'

export type Area = Shape & {
  /** The metres in the unit that distances are given in. */
  readonly unit: number
}

export interface Query {
  /** Both are present if the key exists. */
  centre?: Point
  area?: Area
  order?: 'asc' | 'desc'
  count?: number
  destination?: string
  readonly flags: Set<'any' | 'withdist' | 'withhash' | 'withcoord' | 'storedist'>
}

function readCircle(call: Call): Area {
  const radius = readDouble(call, 'need numeric radius')
  if (radius < 0) throw error('radius cannot be negative')
  const unit = readUnit(call)
  const reach = radius * unit
  return { kind: 'circle', halfWidth: reach, halfHeight: reach, reach, unit }
}

function readBox(call: Call): Area {
  const width = readDouble(call, 'need numeric width')
  const height = readDouble(call, 'need numeric height')
  if (width < 0 || height < 0) throw error('height or width cannot be negative')
  const unit = readUnit(call)
  const reach = Math.sqrt((width / 2) ** 2 + (height / 2) ** 2) * unit
  return { kind: 'box', halfWidth: (width / 2) * unit, halfHeight: (height / 2) * unit, reach, unit }
}

function readMemberPoint(call: Call, zset: SortedSetValue | undefined): Point | undefined {
  const member = call.next()
  if (!zset) return undefined
  const score = zset.score(member)
  if (score !== undefined) return pointOf(score)
  if (call.engine.traits.geoNamesMissingMember) throw error(`member ${beforeNul(member)} does not exist`)
  throw error('could not decode requested zset member')
}

/** Applies an option that every search takes. */
function readCommonOption(call: Call, word: string, query: Query): void {
  if (word === 'any' && call.engine.traits.geoLacksOptions) throw syntaxError()
  if (word === 'asc' || word === 'desc') query.order = word
  else if (word === 'any' || word === 'withdist' || word === 'withhash' || word === 'withcoord') query.flags.add(word)
  else if (word === 'count') {
    query.count = call.integer()
    if (query.count <= 0) throw error('COUNT must be > 0')
  } else throw syntaxError()
}

export const wantsDetails = ({ flags }: Query): boolean =>
  flags.has('withdist') || flags.has('withhash') || flags.has('withcoord')

function checkStorable(call: Call, query: Query, subject: string): void {
  if (query.destination === undefined || !wantsDetails(query)) return
  const last = call.engine.traits.hasOldCollectionErrors ? 'WITHCOORDS' : 'WITHCOORD'
  throw error(`${subject} is not compatible with WITHDIST, WITHHASH and ${last} options`)
}

function checkAny({ flags, count }: Query): void {
  if (flags.has('any') && count === undefined) throw error('the ANY argument requires COUNT argument')
}

export function readRadiusQuery(
  call: Call,
  zset: SortedSetValue | undefined,
  { byMember, mayStore }: { byMember: boolean; mayStore: boolean },
): Query {
  const query: Query = { flags: new Set(), centre: byMember ? readMemberPoint(call, zset) : readPoint(call) }
  // Redis does not check the radius round a member of a missing key.
  if (query.centre) query.area = readCircle(call)
  else call.take(2)
  while (call.hasMore) {
    const word = call.keyword()
    if (mayStore && (word === 'store' || word === 'storedist')) {
      query.destination = call.next()
      if (word === 'storedist') query.flags.add(word)
      else query.flags.delete('storedist')
    } else readCommonOption(call, word, query)
  }
  checkStorable(call, query, 'STORE option in GEORADIUS')
  checkAny(query)
  return query
}

export function readSearchQuery(call: Call, zset: SortedSetValue | undefined, destination?: string): Query {
  const query: Query = { flags: new Set(), destination }
  const { geosearchTakesPolygon } = call.engine.traits
  // Each may be given again, but only in the same way. A polygon is its own origin.
  let origin: 'member' | 'point' | 'polygon' | undefined
  const mayStartAt = (kind: typeof origin): boolean => (origin ?? kind) === kind
  const mayCover = (kind: Area['kind']): boolean => (query.area?.kind ?? kind) === kind
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'frommember' && mayStartAt('member')) {
      query.centre = readMemberPoint(call, zset)
      origin = 'member'
    } else if (word === 'fromlonlat' && mayStartAt('point') && call.remaining >= 2) {
      query.centre = readPoint(call)
      origin = 'point'
    } else if (word === 'byradius' && mayCover('circle') && call.remaining >= 2) query.area = readCircle(call)
    else if (word === 'bybox' && mayCover('box') && call.remaining >= 3) query.area = readBox(call)
    else if (
      word === 'bypolygon' &&
      geosearchTakesPolygon &&
      mayStartAt('polygon') &&
      mayCover('polygon') &&
      call.remaining >= 2
    ) {
      const { centre, shape } = readPolygon(call)
      query.centre = centre
      query.area = { ...shape, unit: 1 }
      origin = 'polygon'
    } else if (word === 'storedist' && destination !== undefined) query.flags.add(word)
    else readCommonOption(call, word, query)
  }
  checkStorable(call, query, 'GEOSEARCHSTORE')
  if (!origin) throw error(`exactly one of FROMMEMBER or FROMLONLAT can be specified for ${call.argv[0]}`)
  const areas = geosearchTakesPolygon ? 'BYRADIUS, BYBOX and BYPOLYGON' : 'BYRADIUS and BYBOX'
  if (!query.area) throw error(`exactly one of ${areas} can be specified for ${call.argv[0]}`)
  checkAny(query)
  return query
}
