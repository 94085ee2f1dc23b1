import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Reply } from '../../protocol/reply'
import type { StringValue } from '../../structures/value'
import { getField, setField } from './bit-array'
import { editThrough, readOffset } from './offsets'

type Overflow = 'wrap' | 'sat' | 'fail'

interface FieldType {
  readonly isSigned: boolean
  readonly width: number
}

interface Operation extends FieldType {
  readonly verb: 'get' | 'set' | 'incrby'
  readonly offset: number
  readonly operand: bigint
  readonly overflow: Overflow
}

function readType(call: Call): FieldType {
  const match = /^([iu])([1-9]\d?)(?:\0|$)/.exec(call.next())
  const isSigned = match?.[1] === 'i'
  if (match && Number(match[2]) <= (isSigned ? 64 : 63)) return { isSigned, width: Number(match[2]) }
  throw error('Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.')
}

function readOverflow(call: Call): Overflow {
  const word = call.keyword()
  if (word === 'wrap' || word === 'sat' || word === 'fail') return word
  throw error('Invalid OVERFLOW type specified')
}

function readOperations(call: Call): Operation[] {
  const operations: Operation[] = []
  let overflow: Overflow = 'wrap'
  while (call.hasMore) {
    const verb = call.choice(['get', 'set', 'incrby', 'overflow'])
    if (verb === 'overflow') {
      overflow = readOverflow(call)
      continue
    }
    if (call.remaining < (verb === 'get' ? 2 : 3)) throw syntaxError()
    const type = readType(call)
    const offset = readOffset(call, type.width)
    operations.push({ ...type, verb, offset, overflow, operand: verb === 'get' ? 0n : BigInt(call.int64()) })
  }
  return operations
}

const wrap = ({ isSigned, width }: FieldType, integer: bigint): bigint =>
  isSigned ? BigInt.asIntN(width, integer) : BigInt.asUintN(width, integer)

const read = (value: StringValue, field: Operation): bigint => wrap(field, getField(value, field.offset, field.width))

/** What a write leaves in a field that holds `current`, or undefined if it overflows and is to fail. */
function outcome(operation: Operation, current: bigint): bigint | undefined {
  const { verb, isSigned, width, operand, overflow } = operation
  // SET reads a negative operand for an unsigned field as a very large one.
  const wanted = verb === 'incrby' ? current + operand : wrap({ isSigned, width: 64 }, operand)
  const wrapped = wrap(operation, wanted)
  if (wrapped === wanted || overflow === 'wrap') return wrapped
  if (overflow === 'fail') return undefined
  const max = (1n << BigInt(isSigned ? width - 1 : width)) - 1n
  // Redis takes the distance to the maximum in 64 bits, so SET saturates upwards from the very lowest operands.
  const isAbove = wanted > max || (verb === 'set' && BigInt.asIntN(64, max - wanted) < 0n)
  if (isAbove) return max
  return isSigned ? -max - 1n : 0n
}

function bitfield(call: Call, mayWrite: boolean): Reply {
  const key = call.next()
  const operations = readOperations(call)
  const writes = operations.filter(({ verb }) => verb !== 'get')
  if (writes.length === 0) {
    const value = call.db.readString(key) ?? ''
    return operations.map((operation) => read(value, operation))
  }
  if (!mayWrite) throw error('BITFIELD_RO only supports the GET subcommand')

  const lastBit = writes.reduce((last, { offset, width }) => Math.max(last, offset + width - 1), 0)
  const { value, hasGrown } = editThrough(call, key, lastBit)
  let changes = 0
  const replies = operations.map((operation) => {
    const current = read(value, operation)
    if (operation.verb === 'get') return current
    const next = outcome(operation, current)
    const isChange = next !== undefined && (hasGrown || next !== current)
    if (isChange || call.engine.traits.unchangedBitsAreWrites) changes++
    if (next === undefined) return null
    setField(value.bytes, operation.offset, operation.width, next)
    return operation.verb === 'set' ? current : next
  })
  if (changes > 0) call.db.changed(key, 'setbit', changes)
  // A string grows even if every write overflows. Redis counts no change for that, and its log loses the growth.
  else if (hasGrown) call.propagateAs(call.argv)
  return replies
}

export const fieldHandlers: Handlers = {
  bitfield: (call) => bitfield(call, true),
  bitfield_ro: (call) => bitfield(call, false),
}
