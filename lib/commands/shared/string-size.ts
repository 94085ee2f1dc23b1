import { constants } from 'node:buffer'
import { error, unsupported } from '../../engine/errors'
import type { Call } from '../../engine/handlers'

/** Refuses to let a string grow to `length` bytes, if that is past Redis's limit or JavaScript's. */
export function checkStringSize(call: Call, length: number): void {
  if (length > call.engine.config.values['proto-max-bulk-len']) {
    throw error('string exceeds maximum allowed size (proto-max-bulk-len)')
  }
  if (length > constants.MAX_STRING_LENGTH) throw unsupported(`strings over ${constants.MAX_STRING_LENGTH} bytes`)
}
