// The string functions that take a pattern.
import type { BuiltinCall } from '../lua/frames'
import { index } from '../lua/metamethods'
import { LuaTable } from '../lua/table'
import { TextBuilder } from '../lua/text'
import { Builtin, isFunction, isTruthy, type Results, toStr, typeName, type Work } from '../lua/values'
import { Matcher } from './pattern-matcher'

/** What lies after a NUL does not make a pattern special. */
const HAS_SPECIALS = /^[^\0]*?[$%(*+\-.?[^]/

/** A position that may count from the end, as one that counts from the start. */
export const fromStart = (position: number, text: string): number =>
  position < 0 ? Math.max(text.length + position + 1, 0) : position

function searchOffset(call: BuiltinCall, subject: string): number {
  return Math.min(Math.max(fromStart(call.long(3, 1), subject) - 1, 0), subject.length)
}

function anchorableMatcher(subject: string, pattern: string): Matcher {
  const isAnchored = pattern.startsWith('^')
  return new Matcher(subject, isAnchored ? pattern.slice(1) : pattern, isAnchored)
}

export function find(call: BuiltinCall): Results {
  const subject = call.string(1)
  const pattern = call.string(2)
  const from = searchOffset(call, subject)
  if (isTruthy(call.at(4)) || !HAS_SPECIALS.test(pattern)) {
    const start = subject.indexOf(pattern, from)
    return start < 0 ? undefined : [start + 1, start + pattern.length]
  }
  const matcher = anchorableMatcher(subject, pattern)
  return matcher.search(call, from) ? [matcher.start + 1, matcher.end, ...matcher.captures(call)] : undefined
}

export function match(call: BuiltinCall): Results {
  const matcher = anchorableMatcher(call.string(1), call.string(2))
  return matcher.search(call, searchOffset(call, matcher.subject)) ? matcher.capturesOrMatch(call) : undefined
}

/** Where to look for the next match: an empty one must not be found again. */
const afterMatch = ({ start, end }: Matcher): number => (end > start ? end : end + 1)

export function gmatch(call: BuiltinCall): Builtin {
  const matcher = new Matcher(call.string(1), call.string(2), false)
  let from = 0
  return new Builtin((step) => {
    if (!matcher.search(step, from)) return []
    from = afterMatch(matcher)
    return matcher.capturesOrMatch(step)
  })
}

/** Fills in `%0` to `%9`. A `%` at the very end gives a NUL, as it does in Redis. */
function addExpanded(text: TextBuilder, call: BuiltinCall, template: string, matcher: Matcher): void {
  let copied = 0
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', copied)) {
    const char = template[at + 1] ?? '\0'
    text.add(template.slice(copied, at))
    if (char < '0' || char > '9') text.add(char)
    else text.add(char === '0' ? matcher.matched : String(matcher.capture(call, Number(char) - 1)))
    copied = at + 2
  }
  text.add(template.slice(copied))
}

/** Asks the table or function given to `gsub`. False or nil keeps the match. */
function* lookUpReplacement(call: BuiltinCall, matcher: Matcher): Work<string> {
  const source = call.at(3)
  const value = isFunction(source)
    ? (yield* call.machine.call(source, matcher.capturesOrMatch(call)))[0]
    : yield* index(call.machine, source, matcher.capture(call, 0))
  const text = isTruthy(value) ? toStr(value) : matcher.matched
  if (text === undefined) throw call.error(`invalid replacement value (a ${typeName(value)})`)
  return text
}

export function* gsub(call: BuiltinCall): Work<Results> {
  const subject = call.string(1)
  const pattern = call.string(2)
  const limit = Math.min(call.int(4, subject.length + 1), pattern.startsWith('^') ? 1 : Infinity)
  const template = toStr(call.at(3))
  if (template === undefined && !isFunction(call.at(3)) && !(call.at(3) instanceof LuaTable)) {
    throw call.badArgument(3, 'string/function/table expected')
  }
  const matcher = anchorableMatcher(subject, pattern)
  const text = new TextBuilder()
  let copied = 0
  let count = 0
  for (let from = 0; count < limit && matcher.search(call, from); from = afterMatch(matcher), count++) {
    text.add(subject.slice(copied, matcher.start))
    if (template === undefined) text.add(yield* lookUpReplacement(call, matcher))
    else addExpanded(text, call, template, matcher)
    copied = matcher.end
  }
  text.add(subject.slice(copied))
  return [text.finish(), count]
}
