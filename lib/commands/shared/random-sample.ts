import { toInt64, toIntegerIn } from '../../engine/commands/arguments'
import { reserveElements } from '../../engine/dispatch/heap-admission'
import { error, unsupported } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { INT64_MAX } from '../../structures/numbers'

/** A reply is built whole in memory, so a count that may repeat elements needs a ceiling. */
const MOST_REPEATED_PICKS = 10_000_000
const PICK_BYTES = 32

export interface SampleRequest {
  /** Negative where elements may repeat. */
  readonly count: number
  readonly withValues: boolean
}

/** Reads `count [valuesWord]` to the end of the command. `valuesWord` is `withvalues` or `withscores`. */
export function readSampleRequest(call: Call, valuesWord?: string): SampleRequest {
  const text = call.next()
  if (valuesWord === undefined) call.end()
  const count = toIntegerIn(text, -INT64_MAX, INT64_MAX)
  const withValues = valuesWord !== undefined && call.accept(valuesWord)
  call.end()
  if (withValues) {
    const exact = toInt64(text)
    if (exact > INT64_MAX / 2n || exact < -INT64_MAX / 2n) throw error('value is out of range')
  }
  return { count, withValues }
}

/**
 * Picks positions in [0, size), in time proportional to their number. A negative count gives that
 * many, with repeats. A positive one gives distinct positions: all of them, in order, if it reaches `size`.
 */
export function samplePositions(call: Call, size: number, count: number): number[] {
  const { random } = call.engine
  if (size === 0) return []
  if (count >= size) return Array.from({ length: size }, (_, position) => position)
  if (count < -MOST_REPEATED_PICKS) throw unsupported(`random samples of over ${MOST_REPEATED_PICKS} elements`)
  reserveElements(call, Math.abs(count), PICK_BYTES)
  if (count < 0) return Array.from({ length: -count }, () => random.below(size))
  return random.distinct(count, size)
}
