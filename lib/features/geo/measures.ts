// Coordinates and lengths, as arguments and as replies.
import { readDouble } from '../../commands/shared/doubles'
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { formatDouble } from '../../protocol/double-text'
import { double, doubleAs, type Reply } from '../../protocol/reply'
import { formatFixed } from '../../structures/printf'
import { MAX_LATITUDE, MAX_LONGITUDE, type Point } from './geohash'

const METRES_PER_UNIT = new Map(Object.entries({ m: 1, km: 1000, ft: 0.3048, mi: 1609.34 }))

/** Reads the name of a unit, and returns its length in metres. */
export function readUnit(call: Call): number {
  const { geoUnitsAreLowerCase } = call.engine.traits
  const metres = METRES_PER_UNIT.get(geoUnitsAreLowerCase ? call.next() : call.keyword())
  if (metres !== undefined) return metres
  throw error(`unsupported unit provided. please use ${geoUnitsAreLowerCase ? 'm, km, ft, mi' : 'M, KM, FT, MI'}`)
}

export function readPoint(call: Call): Point {
  const longitude = readDouble(call)
  const latitude = readDouble(call)
  if (Math.abs(longitude) <= MAX_LONGITUDE && Math.abs(latitude) <= MAX_LATITUDE) return { longitude, latitude }
  const show = (angle: number): string => (Number.isFinite(angle) ? formatFixed(angle, 6) : formatDouble(angle))
  throw error(`invalid longitude,latitude pair ${show(longitude)},${show(latitude)}`)
}

const withAllDecimals = (angle: number): Reply => doubleAs(formatFixed(angle, 17).replace(/\.?0+$/, ''))

export function pointReply(call: Call, { longitude, latitude }: Point): Reply {
  const angleReply = call.engine.traits.coordinatesHave17Decimals ? withAllDecimals : double
  return [angleReply(longitude), angleReply(latitude)]
}

/** Four decimals, as text in both protocols. Redis scales first, and then rounds to an integer. */
export function distanceReply(distance: number): Reply {
  const digits = formatFixed(distance * 10_000, 0).padStart(5, '0')
  return `${digits.slice(0, -4)}.${digits.slice(-4)}`
}
