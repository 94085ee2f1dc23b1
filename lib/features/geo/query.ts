// The arguments of GEOSEARCH and of the older GEORADIUS commands.
import { error, syntaxError } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { SortedSetValue } from '../../structures/sorted-set'
import { type Point, pointOf } from './geohash'
import type { Shape } from './geohash-search'
import { readPoint, readUnit } from './measures'

export interface Area extends Shape {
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
  const radius = call.double('need numeric radius')
  if (radius < 0) throw error('radius cannot be negative')
  const unit = readUnit(call)
  const reach = radius * unit
  return { isBox: false, halfWidth: reach, halfHeight: reach, reach, unit }
}

function readBox(call: Call): Area {
  const width = call.double('need numeric width')
  const height = call.double('need numeric height')
  if (width < 0 || height < 0) throw error('height or width cannot be negative')
  const unit = readUnit(call)
  const reach = Math.sqrt((width / 2) ** 2 + (height / 2) ** 2) * unit
  return { isBox: true, halfWidth: (width / 2) * unit, halfHeight: (height / 2) * unit, reach, unit }
}

function readMemberPoint(call: Call, zset: SortedSetValue | undefined): Point | undefined {
  const member = call.next()
  if (!zset) return undefined
  const score = zset.score(member)
  if (score === undefined) throw error('could not decode requested zset member')
  return pointOf(score)
}

/** Applies an option that every search takes. */
function readCommonOption(call: Call, word: string, query: Query): void {
  if (word === 'asc' || word === 'desc') query.order = word
  else if (word === 'any' || word === 'withdist' || word === 'withhash' || word === 'withcoord') query.flags.add(word)
  else if (word === 'count') {
    query.count = call.integer()
    if (query.count <= 0) throw error('COUNT must be > 0')
  } else throw syntaxError()
}

export const wantsDetails = ({ flags }: Query): boolean =>
  flags.has('withdist') || flags.has('withhash') || flags.has('withcoord')

function checkStorable(query: Query, subject: string): void {
  if (query.destination === undefined || !wantsDetails(query)) return
  throw error(`${subject} is not compatible with WITHDIST, WITHHASH and WITHCOORD options`)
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
  checkStorable(query, 'STORE option in GEORADIUS')
  checkAny(query)
  return query
}

export function readSearchQuery(call: Call, zset: SortedSetValue | undefined, destination?: string): Query {
  const query: Query = { flags: new Set(), destination }
  let origin: 'member' | 'point' | undefined
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'frommember' && origin !== 'point') {
      query.centre = readMemberPoint(call, zset)
      origin = 'member'
    } else if (word === 'fromlonlat' && origin !== 'member' && call.remaining >= 2) {
      query.centre = readPoint(call)
      origin = 'point'
    } else if (word === 'byradius' && query.area?.isBox !== true && call.remaining >= 2) query.area = readCircle(call)
    else if (word === 'bybox' && query.area?.isBox !== false && call.remaining >= 3) query.area = readBox(call)
    else if (word === 'storedist' && destination !== undefined) query.flags.add(word)
    else readCommonOption(call, word, query)
  }
  checkStorable(query, 'GEOSEARCHSTORE')
  if (!origin) throw error(`exactly one of FROMMEMBER or FROMLONLAT can be specified for ${call.argv[0]}`)
  if (!query.area) throw error(`exactly one of BYRADIUS and BYBOX can be specified for ${call.argv[0]}`)
  checkAny(query)
  return query
}
