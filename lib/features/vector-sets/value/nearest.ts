import type { Element } from './element'
import type { StoredVector } from './vector'
import type { VectorSet } from './vector-set'

export interface Match {
  readonly element: Element
  readonly distance: number
}

export interface Search {
  readonly vector: StoredVector
  readonly count: number
  readonly greatestDistance: number
  /** Only this many of the nearest elements are offered to `accepts`. */
  readonly reach: number
  /** Which of two elements at one distance comes first. */
  readonly ties: 'oldest' | 'newest'
  accepts(element: Element): boolean
}

/** A distance that is not a number ranks last. */
const rankOf = (distance: number): number => (Number.isNaN(distance) ? Number.MAX_VALUE : distance)

function scan(set: VectorSet, { vector, count, greatestDistance, ties, accepts }: Search): Match[] {
  const direction = ties === 'oldest' ? 1 : -1
  const byRank = (a: Match, b: Match): number =>
    rankOf(a.distance) - rankOf(b.distance) || direction * (a.element.id - b.element.id)
  let matches: Match[] = []
  let cutOff = Infinity
  for (const element of set.elements()) {
    const distance = set.distance(vector, element.vector)
    if (distance > greatestDistance || rankOf(distance) > cutOff || !accepts(element)) continue
    if (matches.push({ element, distance }) < 2 * count) continue
    matches = matches.sort(byRank).slice(0, count)
    cutOff = rankOf(matches[count - 1].distance)
  }
  return matches.sort(byRank).slice(0, count)
}

/** Compares the vector with every element, and gives the nearest first. */
export function findNearest(set: VectorSet, search: Search): Match[] {
  if (search.reach >= set.size) return scan(set, search)
  const reached = scan(set, { ...search, count: search.reach, accepts: () => true })
  return reached.filter(({ element }) => search.accepts(element)).slice(0, search.count)
}
