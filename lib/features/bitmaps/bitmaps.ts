import { toInteger } from '../../engine/commands/arguments'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { ByteBuffer } from '../../structures/byte-buffer'
import { combine, countOnes, findBit, getBit, setBit } from './bit-array'
import { editThrough, readOffset } from './offsets'

/** The bits in the unit of a range: a byte, unless the next argument says otherwise. */
const readUnit = (call: Call): number => (call.hasMore && call.choice(['bit', 'byte']) === 'bit' ? 1 : 8)

/** Turns inclusive indexes, which count from the end if negative, into the bits [start, end) of `length` bytes. */
function bitRange(first: number, last: number, unit: number, length: number): [start: number, end: number] {
  const units = (length * 8) / unit
  const fromStart = (index: number): number => (index < 0 ? Math.max(units + index, 0) : index)
  return [fromStart(first) * unit, Math.min(fromStart(last) + 1, units) * unit]
}

export const bitmapHandlers: Handlers = {
  getbit(call) {
    const key = call.next()
    const offset = readOffset(call)
    return getBit(call.db.readString(key) ?? '', offset)
  },

  setbit(call) {
    const key = call.next()
    const offset = readOffset(call)
    const bit = call.integerIn(0, 1, 'bit is not an integer or out of range')
    const { value, hasGrown } = editThrough(call, key, offset)
    const previous = getBit(value, offset)
    setBit(value.bytes, offset, bit)
    if (hasGrown || previous !== bit) call.db.changed(key, 'setbit')
    return previous
  },

  bitcount(call) {
    const key = call.next()
    if (call.remaining === 1 || call.remaining > 3) throw syntaxError()
    const [first, last] = call.hasMore ? [call.int64(), call.int64()] : [0, -1]
    const unit = readUnit(call)
    const value = call.db.readString(key) ?? ''
    if (first < 0 && first > last) return 0
    return countOnes(value, ...bitRange(Number(first), Number(last), unit, value.length))
  },

  bitpos(call) {
    const key = call.next()
    const bit = call.integer()
    if (bit !== 0 && bit !== 1) throw error('The bit argument must be 1 or 0.')
    if (call.remaining > 3) throw syntaxError()
    const first = call.hasMore ? call.integer() : 0
    const lastText = call.hasMore ? call.next() : undefined
    const unit = readUnit(call)
    const last = lastText === undefined ? -1 : toInteger(lastText)
    const value = call.db.readString(key)
    if (value === undefined) return bit ? -1 : 0
    const [start, end] = bitRange(first, last, unit, value.length)
    if (start >= end) return -1
    // A range with no stated end runs on into the zeros after the value.
    return findBit(value, bit, start, end) ?? (bit === 0 && lastText === undefined ? end : -1)
  },

  bitop(call) {
    const { db } = call
    const operation = call.choice(['and', 'or', 'xor', 'not'])
    const destination = call.next()
    if (operation === 'not' && call.remaining > 1) throw error('BITOP NOT must be called with a single source key.')
    const sources = call.rest().map((key) => db.readString(key) ?? '')
    const result = combine(operation, sources)
    if (result.length === 0) db.delete(destination)
    else {
      db.set(destination, new ByteBuffer(result))
      db.changed(destination, 'set')
    }
    return result.length
  },
}
