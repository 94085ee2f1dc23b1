import { toInteger } from '../../../engine/commands/arguments'
import { reserveElements } from '../../../engine/dispatch/heap-admission'
import { error } from '../../../engine/errors'
import type { Handlers } from '../../../engine/handlers'
import { expectArguments } from './arguments'
import { readSet } from './lookup'

/** Unlike ZRANGEBYLEX, it takes no bracket without a name. */
const BOUND = /^(?:[-+]$|[[(].)/s

function isBelow(name: string, start: string): boolean {
  if (start === '-') return false
  return start[0] === '[' ? name < start.slice(1) : name <= start.slice(1)
}

function isWithin(name: string, end: string): boolean {
  if (end === '+') return true
  return end[0] === '[' ? name <= end.slice(1) : name < end.slice(1)
}

export const rangeHandlers: Handlers = {
  vrange(call) {
    expectArguments(call, 3, 4)
    const [key, start, end, limit = '-1'] = call.rest()
    const count = toInteger(limit, 'invalid COUNT value')
    if (!BOUND.test(start)) throw error('invalid start range format')
    if (!BOUND.test(end)) throw error('invalid end range format')
    if (start === '+' || end === '-') throw error("'-' can only be used as first argument, '+' only as second")
    const names = readSet(call, key)?.names
    if (!names) return []
    const first = names.countLeading((name) => isBelow(name, start))
    const available = names.countLeading((name) => isWithin(name, end)) - first
    const length = count < 0 ? available : Math.min(count, available)
    if (length <= 0) return []
    reserveElements(call, length)
    const found: string[] = []
    names.walk(first, first + length, false, (name) => found.push(name))
    return found
  },
}
