import type { Call } from '../../engine/handlers'

export interface MultiPop<End extends string> {
  readonly keys: string[]
  readonly end: End
  readonly count: number
}

/**
 * Reads `numkeys key... end [COUNT count]`, where `end` is one of the lower-case `ends`. The blocking
 * forms set their timeout aside first and parse it afterwards, because Redis reports these errors first.
 */
export function readMultiPop<const End extends string>(call: Call, ends: readonly End[]): MultiPop<End> {
  const keys = call.take(call.integerIn(1, Infinity, 'numkeys should be greater than 0'))
  const end = call.choice(ends)
  const count = call.accept('count') ? call.integerIn(1, Infinity, 'count should be greater than 0') : 1
  call.end()
  return { keys, end, count }
}

/** Reads the `[LIMIT limit]...` that ends SINTERCARD and ZINTERCARD. No limit, or 0, gives Infinity. */
export function readCardinalityLimit(call: Call): number {
  let limit = 0
  while (call.accept('limit')) limit = call.count("LIMIT can't be negative")
  call.end()
  return limit || Infinity
}
