import { toInteger } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { ByteBuffer } from '../../structures/byte-buffer'
import { byteOfBit } from './bit-array'

const BAD_OFFSET = 'bit offset is not an integer or out of range'

/** Reads a bit offset. Given the width of a field, it also takes `#n` for the nth such field. */
export function readOffset(call: Call, fieldWidth?: number): number {
  const text = call.next()
  const offset =
    fieldWidth && text[0] === '#' ? toInteger(text.slice(1), BAD_OFFSET) * fieldWidth : toInteger(text, BAD_OFFSET)
  if (offset < 0 || byteOfBit(offset) >= call.engine.config.values['proto-max-bulk-len']) throw error(BAD_OFFSET)
  return offset
}

/** The key's bytes, padded with zeros to hold the bit at `offset`. Growth is a write even if no bit then changes. */
export function editThrough(call: Call, key: string, offset: number): { value: ByteBuffer; hasGrown: boolean } {
  const value = call.db.editBytes(key)
  const hasGrown = byteOfBit(offset) >= value.length
  value.growTo(byteOfBit(offset) + 1)
  return { value, hasGrown }
}
