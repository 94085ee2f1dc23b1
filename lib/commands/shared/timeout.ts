import { toInt64, toLongDouble } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { ceilProduct } from '../../structures/long-double'
import { addInt64, type Int64, INT64_MAX } from '../../structures/numbers'

// Both return the deadline of a blocking command on the server's clock. A timeout of 0 gives Infinity.

export function deadlineFromSeconds(call: Call, text: string): number {
  const { timeoutsOverflow, timeoutsRoundDown } = call.engine.traits
  const seconds = toLongDouble(text, 'timeout is not a float or out of range')
  const milliseconds = ceilProduct(seconds, 1000n)
  if (milliseconds > INT64_MAX) throw error(timeoutsOverflow ? 'timeout is negative' : 'timeout is out of range')
  return deadlineAfter(call, timeoutsRoundDown && milliseconds > 0 ? -ceilProduct(seconds, -1000n) : milliseconds)
}

export function deadlineFromMilliseconds(call: Call, text: string): number {
  return deadlineAfter(call, toInt64(text, 'timeout is not an integer or out of range'))
}

function deadlineAfter(call: Call, milliseconds: Int64): number {
  if (milliseconds < 0) throw error('timeout is negative')
  const deadline = addInt64(milliseconds, call.now)
  if (deadline === undefined && call.engine.traits.timeoutsOverflow) return Infinity
  if (deadline === undefined) throw error('timeout is out of range')
  return milliseconds > 0 ? Number(deadline) : Infinity
}
