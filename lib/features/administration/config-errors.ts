// How CONFIG SET words its refusals.
import { error } from '../../engine/errors'
import { beforeNul } from '../../protocol/bytes'
import type { CommandError } from '../../protocol/reply'

export const setFailed = (name: string, reason: string): CommandError =>
  error(`CONFIG SET failed (possibly related to argument '${name}') - ${reason}`)

/** Before Redis 7, a value for one of these is refused with no reason. */
const UNEXPLAINED = [
  'client-output-buffer-limit',
  'client-query-buffer-limit',
  'notify-keyspace-events',
  'save',
  'watchdog-period',
]

/** The refusal of a value before Redis 7. */
export function invalidArgument(given: string, value: string, reason: string): CommandError {
  const name = given.toLowerCase()
  if (name === 'dir') return error(`Changing directory: ${reason}`)
  const isUnexplained = UNEXPLAINED.includes(name) || reason === 'wrong number of arguments'
  const explanation = isUnexplained ? '' : ` - ${reason.replace('argument(s)', 'argument')}`
  return error(`Invalid argument '${beforeNul(value)}' for CONFIG SET '${given}'${explanation}`)
}
