// The area of BYPOLYGON, whose edges are straight on a map of longitude against latitude.
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { RADIANS_PER_DEGREE } from '../../structures/numbers'
import type { Point } from './geohash'
import { distanceBetween, type Extent, type Shape } from './geohash-search'
import { readPoint } from './measures'

/** The point on the globe above the mean of the vertices. Distances are measured from it. */
function centreOf(vertices: readonly Point[]): Point {
  let [x, y, z] = [0, 0, 0]
  for (const vertex of vertices) {
    const [longitude, latitude] = [vertex.longitude * RADIANS_PER_DEGREE, vertex.latitude * RADIANS_PER_DEGREE]
    x += Math.cos(latitude) * Math.cos(longitude)
    y += Math.cos(latitude) * Math.sin(longitude)
    z += Math.sin(latitude)
  }
  return {
    longitude: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
  }
}

const extentOf = (angles: number[]): Extent => [
  angles.reduce((a, b) => Math.min(a, b)),
  angles.reduce((a, b) => Math.max(a, b)),
]

/** A point is inside if a line that runs east from it crosses an odd number of edges. */
function encloses(vertices: readonly Point[], { longitude, latitude }: Point): boolean {
  const crossed = vertices.filter((from, i) => {
    const to = vertices.at(i - 1)!
    if (from.latitude > latitude === to.latitude > latitude) return false
    const eastward = ((to.longitude - from.longitude) * (latitude - from.latitude)) / (to.latitude - from.latitude)
    return longitude < from.longitude + eastward
  })
  return crossed.length % 2 === 1
}

/** Reads the number of vertices, and then each of them. */
export function readPolygon(call: Call): { centre: Point; shape: Shape } {
  const count = call.integerIn(-(2 ** 31), 2 ** 31 - 1, 'invalid number of vertices')
  if (count < 3 || call.remaining < 2 * count) throw error('GEOSEARCH BYPOLYGON must have at least 3 vertices')
  const vertices = Array.from({ length: count }, () => readPoint(call))
  const centre = centreOf(vertices)
  const longitudes = extentOf(vertices.map(({ longitude }) => longitude))
  const latitudes = extentOf(vertices.map(({ latitude }) => latitude))
  const corners = longitudes.flatMap((longitude) => latitudes.map((latitude) => ({ longitude, latitude })))
  const reach = Math.max(...corners.map((corner) => distanceBetween(centre, corner)))
  return {
    centre,
    shape: { kind: 'polygon', reach, longitudes, latitudes, contains: (point) => encloses(vertices, point) },
  }
}
