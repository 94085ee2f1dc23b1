import { reserveElements } from '../../../engine/dispatch/heap-admission'
import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { double, map, type Reply } from '../../../protocol/reply'
import { parseDouble } from '../../../structures/numbers'
import { compileFilter, type Filter } from '../filter/filter'
import { capacityOf } from '../value/graph'
import { findNearest, type Match } from '../value/nearest'
import type { VectorSet } from '../value/vector-set'
import { dimensionMismatch, expectArguments, MOST_EFFORT, projectionMismatch, readVector } from './arguments'
import { readSet } from './lookup'

const USUAL_COUNT = 10
const USUAL_STEPS_FOR_EACH_RESULT = 100

interface Options {
  count: number
  greatestDistance: number
  filter?: Filter
  /** FILTER-EF. */
  filterSteps?: number
  withScores?: boolean
  withAttributes?: boolean
  asksForTruth?: boolean
}

/** From 1, for the same direction, to 0 for the opposite one. */
export const similarity = (distance: number): number => 1 - distance / 2

/** A vector that has the stored size already is not projected. */
function readQuery(call: Call, set: VectorSet): Float32Array {
  if (call.accept('ele')) {
    const element = set.get(call.next())
    if (!element) throw error('element not found in set')
    return set.valuesOf(element)
  }
  const values = readVector(call)
  const { dimensions, projection } = set.layout
  if (values.length === dimensions) return values
  if (!projection) throw dimensionMismatch(values.length, dimensions)
  if (values.length !== projection.inputDimensions) throw projectionMismatch(values.length, projection.inputDimensions)
  return projection.apply(values)
}

function readGreatestDistance(call: Call): number {
  const epsilon = parseDouble(call.next())
  if (epsilon === undefined || epsilon <= 0) throw error('invalid EPSILON')
  return Math.fround(epsilon) * (call.engine.traits.epsilonBoundsScore ? 2 : 1)
}

/** EF and NOTHREAD steer Redis's walk of the graph, and so are only checked. */
function readOption(call: Call, options: Options): void {
  const { traits } = call.engine
  const option = call.keyword()
  const hasValue = call.hasMore
  if (option === 'withscores') options.withScores = true
  else if (option === 'withattribs' && traits.vsimTakesWithattribs) options.withAttributes = true
  else if (option === 'truth') options.asksForTruth = true
  else if (option === 'count' && hasValue) options.count = call.integerIn(1, Infinity, 'invalid COUNT')
  else if (option === 'epsilon' && hasValue) options.greatestDistance = readGreatestDistance(call)
  else if (option === 'filter' && hasValue) options.filter = compileFilter(call.next(), traits)
  else if (option === 'filter-ef' && hasValue) options.filterSteps = call.integerIn(1, Infinity, 'invalid FILTER-EF')
  else if (option === 'ef' && hasValue)
    call.integerIn(1, traits.limitsVectorSizes ? MOST_EFFORT : Infinity, 'invalid EF')
  else if (option !== 'nothread') throw error('syntax error in VSIM command')
}

/** Redis gives a filtered search up after so many steps. The first shows it one element, and each other the links of one. */
function reachOf({ layout }: VectorSet, { filter, filterSteps, count, asksForTruth }: Options): number {
  if (!filter || asksForTruth) return Infinity
  const steps = filterSteps ?? count * USUAL_STEPS_FOR_EACH_RESULT
  return 1 + (steps - 1) * capacityOf(0, layout.m)
}

function replyOf(call: Call, matches: readonly Match[], { withScores, withAttributes }: Options): Reply {
  if (!withScores && !withAttributes) return matches.map(({ element }) => element.name)
  const rows = matches.map(({ element, distance }): Reply[] => [
    element.name,
    ...(withScores ? [double(similarity(distance))] : []),
    ...(withAttributes ? [element.attributes ?? null] : []),
  ])
  if (!withScores || !withAttributes) return map(rows.flat())
  return call.client.protocol === 2 ? rows.flat() : map(rows.flatMap(([name, ...details]) => [name, details]))
}

export const searchHandlers: Handlers = {
  vsim(call) {
    expectArguments(call, 3, Infinity)
    const set = readSet(call, call.next())
    if (!set) return []
    const vector = set.quantizer.store(readQuery(call, set))
    const options: Options = { count: USUAL_COUNT, greatestDistance: Infinity }
    while (call.hasMore) readOption(call, options)
    const { count, greatestDistance, filter, asksForTruth } = options
    reserveElements(call, Math.min(2 * count, set.size))
    const matches = findNearest(set, {
      vector,
      count,
      greatestDistance,
      reach: reachOf(set, options),
      ties: asksForTruth ? 'oldest' : 'newest',
      accepts: ({ attributes }) => !filter || (attributes !== undefined && filter(attributes)),
    })
    return replyOf(call, matches, options)
  },
}
