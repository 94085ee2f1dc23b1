import { toInteger } from '../../engine/commands/arguments'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { ByteBuffer } from '../../structures/byte-buffer'
import type { StringValue } from '../../structures/value'
import { combine, contrast, countOnes, findBit, getBit, setBit, setInOne } from './bit-array'
import { editThrough, readOffset } from './offsets'

/** The bits in the unit of a range: a byte, unless the next argument says otherwise. */
const readUnit = (call: Call): number => (call.hasMore && call.choice(['bit', 'byte']) === 'bit' ? 1 : 8)

/** How many arguments a range may have. */
const longestRange = (call: Call): number => (call.engine.traits.bitRangesLackUnit ? 2 : 3)

/** Turns inclusive indexes, which count from the end if negative, into the bits [start, end) of `length` bytes. */
function bitRange(first: number, last: number, unit: number, length: number): [start: number, end: number] {
  const units = (length * 8) / unit
  const fromStart = (index: number): number => (index < 0 ? Math.max(units + index, 0) : index)
  return [fromStart(first) * unit, Math.min(fromStart(last) + 1, units) * unit]
}

const OPERATIONS = ['and', 'or', 'xor', 'not'] as const
const ALL_OPERATIONS = [...OPERATIONS, 'diff', 'diff1', 'andor', 'one'] as const

/** Reads BITOP's source keys, and applies the operation to their values. */
function operate(call: Call, operation: (typeof ALL_OPERATIONS)[number]): Uint8Array {
  const readSources = (): StringValue[] => call.rest().map((key) => call.db.readString(key) ?? '')
  if (operation === 'one') return setInOne(readSources())
  if (operation === 'diff' || operation === 'diff1' || operation === 'andor') {
    if (call.remaining < 2)
      throw error(`BITOP ${operation.toUpperCase()} must be called with at least two source keys.`)
    return contrast(operation, readSources())
  }
  if (operation === 'not' && call.remaining > 1) throw error('BITOP NOT must be called with a single source key.')
  return combine(operation, readSources())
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
    if (hasGrown || previous !== bit || call.engine.traits.unchangedBitsAreWrites) call.db.changed(key, 'setbit')
    return previous
  },

  bitcount(call) {
    const key = call.next()
    const { bitRangesAreReadLast, bitcountEndIsOptional } = call.engine.traits
    const early = bitRangesAreReadLast ? call.db.readString(key) : undefined
    if (bitRangesAreReadLast && early === undefined) return 0
    if ((call.remaining === 1 && !bitcountEndIsOptional) || call.remaining > longestRange(call)) throw syntaxError()
    const first = call.hasMore ? call.int64() : 0
    const last = call.hasMore ? call.int64() : -1
    const isBackwards = first < 0 && first > last
    if (isBackwards && bitRangesAreReadLast) return 0
    const unit = readUnit(call)
    const value = early ?? call.db.readString(key) ?? ''
    if (isBackwards) return 0
    return countOnes(value, ...bitRange(Number(first), Number(last), unit, value.length))
  },

  bitpos(call) {
    const key = call.next()
    const bit = call.integer()
    if (bit !== 0 && bit !== 1) throw error('The bit argument must be 1 or 0.')
    const { bitRangesAreReadLast } = call.engine.traits
    const early = bitRangesAreReadLast ? call.db.readString(key) : undefined
    if (bitRangesAreReadLast && early === undefined) return bit ? -1 : 0
    if (call.remaining > longestRange(call)) throw syntaxError()
    const first = call.hasMore ? call.integer() : 0
    const lastText = call.hasMore ? call.next() : undefined
    const unit = readUnit(call)
    const last = lastText === undefined ? -1 : toInteger(lastText)
    const value = early ?? call.db.readString(key)
    if (value === undefined) return bit ? -1 : 0
    const [start, end] = bitRange(first, last, unit, value.length)
    if (start >= end) return -1
    // A range with no stated end runs on into the zeros after the value.
    return findBit(value, bit, start, end) ?? (bit === 0 && lastText === undefined ? end : -1)
  },

  bitop(call) {
    const { db } = call
    const operation = call.choice(call.engine.traits.bitopHasSetOperations ? ALL_OPERATIONS : OPERATIONS)
    const destination = call.next()
    const result = operate(call, operation)
    if (result.length === 0) db.delete(destination)
    else {
      db.set(destination, new ByteBuffer(result))
      db.changed(destination, 'set')
    }
    return result.length
  },
}
