// Distances on the globe, and the search of a sorted set for the points in an area.
import { RADIANS_PER_DEGREE } from '../../structures/numbers'
import type { ScoredMember, SortedSetValue } from '../../structures/sorted-set'
import { cellAt, edgeOf, FINEST_LEVEL, interleave, MAX_LATITUDE, MAX_LONGITUDE, type Point, pointOf } from './geohash'
import type { Trigonometry } from './geohash-trigonometry'

/** In degrees. */
export type Extent = readonly [min: number, max: number]

/** Lengths are in metres. */
interface CircleOrBox {
  readonly kind: 'circle' | 'box'
  readonly halfWidth: number
  readonly halfHeight: number
}

interface Polygon {
  readonly kind: 'polygon'
  readonly longitudes: Extent
  readonly latitudes: Extent
  contains(point: Point): boolean
}

/** `reach` is the metres from the centre to the farthest point. */
export type Shape = (CircleOrBox | Polygon) & { readonly reach: number }

export interface Found extends ScoredMember {
  readonly point: Point
  readonly metres: number
}

const EARTH_RADIUS = 6372797.560856
const HALF_EQUATOR = 20037726.37

/** Steps east and north from the centre's cell, in the order that decides the order of unsorted results. */
// prettier-ignore
const NEIGHBOURHOOD = [[0, 0], [0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]] as const

const radians = (angle: number): number => angle * RADIANS_PER_DEGREE
const degrees = (angle: number): number => angle / RADIANS_PER_DEGREE

const meridianDistance = (a: Point, b: Point): number =>
  EARTH_RADIUS * Math.abs(radians(b.latitude) - radians(a.latitude))

/** The haversine distance in metres. */
export function distanceBetween(a: Point, b: Point, { sin, cos, asin }: Trigonometry = Math): number {
  const across = sin((radians(b.longitude) - radians(a.longitude)) / 2)
  if (across === 0) return meridianDistance(a, b)
  const along = sin((radians(b.latitude) - radians(a.latitude)) / 2)
  const haversine = along * along + cos(radians(a.latitude)) * cos(radians(b.latitude)) * across * across
  return 2 * EARTH_RADIUS * asin(Math.min(Math.sqrt(haversine), 1))
}

function isInBox(point: Point, centre: Point, { halfWidth, halfHeight }: CircleOrBox): boolean {
  if (meridianDistance(point, centre) > halfHeight) return false
  return distanceBetween(point, { longitude: centre.longitude, latitude: point.latitude }) <= halfWidth
}

/** One axis of the grid, with the extent of a search along it. */
class Axis {
  constructor(
    private readonly limit: number,
    private readonly centre: number,
    private readonly extent: Extent,
  ) {}

  /** The cell that is `step` from the centre's. The grid wraps round. */
  cell(step: number, level: number): number {
    const cell = cellAt(this.centre, this.limit, level)
    return step === 0 ? cell : (cell + step) & (2 ** level - 1)
  }

  /** How far the cell at `step` extends past the search on the side `side` (1 or -1); negative if it falls short. */
  overhang(step: number, side: number, level: number): number {
    const edge = edgeOf(this.cell(step, level) + (side > 0 ? 1 : 0), this.limit, level)
    return side * (edge - this.extent[side > 0 ? 1 : 0])
  }

  outrunsNeighbours(level: number): boolean {
    return this.overhang(1, 1, level) < 0 || this.overhang(-1, -1, level) < 0
  }

  needs(step: number, level: number): boolean {
    return step === 0 || level < 2 || !(this.overhang(0, step, level) > 0)
  }
}

/** A level at which a cell is wider than `reach`. Cells narrow towards the poles. */
function levelFor(reach: number, latitude: number): number {
  if (reach === 0) return FINEST_LEVEL
  let level = -1
  for (let span = reach; span < HALF_EQUATOR; span *= 2) level++
  level -= [66, 80].filter((parallel) => Math.abs(latitude) > parallel).length
  return Math.min(Math.max(level, 1), FINEST_LEVEL)
}

function extentsOf({ longitude, latitude }: Point, shape: Shape): { longitudes: Extent; latitudes: Extent } {
  if (shape.kind === 'polygon') return shape
  const latitudeMargin = degrees(shape.halfHeight / EARTH_RADIUS)
  const widestParallel = latitude < 0 ? latitude - latitudeMargin : latitude + latitudeMargin
  const longitudeMargin = degrees(shape.halfWidth / EARTH_RADIUS / Math.cos(radians(widestParallel)))
  return {
    longitudes: [longitude - longitudeMargin, longitude + longitudeMargin],
    latitudes: [latitude - latitudeMargin, latitude + latitudeMargin],
  }
}

/** The score ranges [min, max) of the cells that cover a shape. */
function coveringRanges(centre: Point, shape: Shape): [min: number, max: number][] {
  const { longitudes, latitudes } = extentsOf(centre, shape)
  const columns = new Axis(MAX_LONGITUDE, centre.longitude, longitudes)
  const rows = new Axis(MAX_LATITUDE, centre.latitude, latitudes)
  let level = levelFor(shape.reach, centre.latitude)
  if (level > 1 && (columns.outrunsNeighbours(level) || rows.outrunsNeighbours(level))) level--

  const scoresPerCell = 4 ** (FINEST_LEVEL - level)
  return (
    NEIGHBOURHOOD.filter(([east, north]) => columns.needs(east, level) && rows.needs(north, level))
      .map(([east, north]) => interleave(columns.cell(east, level), rows.cell(north, level)))
      // On the coarsest grid, opposite neighbours are one cell.
      .filter((cell, i, cells) => i < 2 || cell !== cells[i - 1])
      .map((cell) => [cell * scoresPerCell, (cell + 1) * scoresPerCell])
  )
}

/** The members within a shape, cell by cell, up to the first `limit`. */
export function findWithin(zset: SortedSetValue, centre: Point, shape: Shape, limit: number): Found[] {
  const found: Found[] = []
  const isWithin = (point: Point, metres: number): boolean => {
    if (shape.kind === 'polygon') return shape.contains(point)
    return shape.kind === 'box' ? isInBox(point, centre, shape) : metres <= shape.reach
  }
  const rankOf = (bound: number): number => zset.countLeading((_, score) => score < bound)
  for (const [min, max] of coveringRanges(centre, shape)) {
    for (let start = rankOf(min), end = rankOf(max); start < end && found.length < limit;) {
      const stop = Math.min(end, start + limit - found.length)
      zset.walk(start, stop, false, (member, score) => {
        const point = pointOf(score)
        const metres = distanceBetween(centre, point)
        if (isWithin(point, metres)) found.push({ member, score, point, metres })
      })
      start = stop
    }
  }
  return found
}
