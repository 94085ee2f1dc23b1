import { CommandError, type Reply } from '../../../protocol/reply'
import { Path } from '../path/path'
import { toJsonText } from '../text/write'
import { type Json, JsonArray } from '../value/json'
import { ADDITION, type Arithmetic, calculate, isNumber, MULTIPLICATION, POWER } from '../value/numbers'
import { editMatches, lastResult, replyOf } from './editing'
import { unexpectedType } from './errors'
import { numberReply } from './replies'
import type { JsonHandlers, Request } from './request'

/** In RESP3 the reply is a list of numbers, whatever the kind of path. In RESP2 it is JSON text. */
function applyArithmetic(request: Request, arithmetic: Arithmetic): Reply {
  const [key, path, text] = [request.next(), request.path(), request.text()]
  let operand: Json | undefined
  const results = editMatches(request, key, path, (number) => {
    if (!isNumber(number)) return undefined
    operand ??= request.parseOperand(text)
    if (!isNumber(operand)) throw new CommandError('bad input number')
    const value = calculate(arithmetic, number, operand)
    if (value === undefined) throw new CommandError('result is not a number')
    return { value, result: value }
  })
  if (request.isResp3) return results.map((result) => (result === undefined ? null : numberReply(result)))
  if (path.isLegacy) return toJsonText(lastResult(results, path, 'does not contains a number'))
  return toJsonText(JsonArray.of(results.map((result) => result ?? null)))
}

export const scalarHandlers: JsonHandlers = {
  'json.numincrby': (request) => applyArithmetic(request, ADDITION),
  'json.nummultby': (request) => applyArithmetic(request, MULTIPLICATION),
  'json.numpowby': (request) => applyArithmetic(request, POWER),

  'json.toggle'(request) {
    const [key, path] = [request.next(), request.path()]
    const results = editMatches(request, key, path, (flag) =>
      typeof flag === 'boolean' ? { value: !flag, result: path.isLegacy ? String(!flag) : Number(!flag) } : undefined,
    )
    return replyOf(results, path, 'not a bool')
  },

  'json.strappend'(request) {
    const key = request.next()
    const path = request.call.remaining > 1 ? request.path() : new Path('.')
    const text = request.text()
    let suffix: Json | undefined
    const results = editMatches(request, key, path, (string) => {
      if (typeof string !== 'string') return undefined
      suffix ??= request.parseOperand(text)
      if (typeof suffix !== 'string') throw unexpectedType('string', text)
      return { value: string + suffix, result: string.length + suffix.length }
    })
    return replyOf(results, path, 'not a string')
  },
}
