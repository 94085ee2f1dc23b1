// Points as sorted-set scores: the map is a grid, and a score interleaves the bits of a column and a row.

export interface Point {
  readonly longitude: number
  readonly latitude: number
}

export const MAX_LONGITUDE = 180
/** Where the Web Mercator projection ends. */
export const MAX_LATITUDE = 85.05112878
/** Scores use a grid with 2^26 cells a side. */
export const FINEST_LEVEL = 26

const BASE32 = '0123456789bcdefghjkmnpqrstuvwxyz'

/** The cell along an axis from `-limit` to `limit` that holds `degrees`. `limit` itself is one past the last cell. */
export const cellAt = (degrees: number, limit: number, level: number): number =>
  Math.floor(((degrees + limit) / (2 * limit)) * 2 ** level)

/** The lower edge of a cell, in degrees. */
export const edgeOf = (cell: number, limit: number, level: number): number => -limit + (cell / 2 ** level) * (2 * limit)

/** Moves each of 16 bits to twice its position. */
function spread(bits: number): number {
  bits = (bits | (bits << 8)) & 0x00ff00ff
  bits = (bits | (bits << 4)) & 0x0f0f0f0f
  bits = (bits | (bits << 2)) & 0x33333333
  return (bits | (bits << 1)) & 0x55555555
}

/** The inverse of `spread`, which ignores the odd bits. */
function gather(bits: number): number {
  bits &= 0x55555555
  bits = (bits | (bits >> 1)) & 0x33333333
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f
  bits = (bits | (bits >> 4)) & 0x00ff00ff
  return (bits | (bits >> 8)) & 0xffff
}

export function interleave(column: number, row: number): number {
  const widen = (cell: number): number => spread(cell >>> 16) * 2 ** 32 + spread(cell & 0xffff)
  return 2 * widen(column) + widen(row)
}

export const scoreOf = ({ longitude, latitude }: Point, latitudeLimit = MAX_LATITUDE): number =>
  interleave(cellAt(longitude, MAX_LONGITUDE, FINEST_LEVEL), cellAt(latitude, latitudeLimit, FINEST_LEVEL))

function centreOf(cell: number, limit: number): number {
  const centre = (edgeOf(cell, limit, FINEST_LEVEL) + edgeOf((cell + 1) >>> 0, limit, FINEST_LEVEL)) / 2
  return Math.min(centre, limit)
}

/** The centre of a score's cell. A score that ZADD set is read as an unsigned 64-bit integer. */
export function pointOf(score: number): Point {
  const whole = Math.max(Math.trunc(score), -(2 ** 63))
  const bits = whole < 2 ** 64 ? whole : 0
  const high = Math.floor(bits / 2 ** 32) >>> 0
  const low = bits >>> 0
  const cell = (shift: number): number => gather(high >>> shift) * 2 ** 16 + gather(low >>> shift)
  return { longitude: centreOf(cell(1), MAX_LONGITUDE), latitude: centreOf(cell(0), MAX_LATITUDE) }
}

/** The standard geohash, whose grid reaches the poles. A score has bits for ten characters, and the last is `0`. */
export function geohashOf(point: Point): string {
  const bits = scoreOf(point, 90)
  let text = ''
  for (let shift = 2 * FINEST_LEVEL - 5; shift > 0; shift -= 5) text += BASE32[Math.floor(bits / 2 ** shift) % 32]
  return text + '0'
}
