import { error } from '../../../engine/errors'
import type { Reply } from '../../../protocol/reply'
import { parseInt64 } from '../../../structures/numbers'
import type { Path } from '../path/path'
import { isSame } from '../value/compare'
import { type Json, JsonArray, typeName } from '../value/json'
import { type Edit, editMatches, replyOf } from './editing'
import { missingPath, unexpectedType } from './errors'
import { firstValue } from './reading'
import { type Format, formattedReply, readFormat } from './replies'
import type { JsonHandlers, Request } from './request'

function editArrays(request: Request, key: string, path: Path, edit: (array: JsonArray) => Edit<Reply>): Reply {
  const results = editMatches(request, key, path, (value) => (value instanceof JsonArray ? edit(value) : undefined))
  return replyOf(results, path, 'not an array')
}

const withLength = (array: JsonArray): Edit<Reply> => ({ value: array, result: array.size })

const fromStart = (index: number, { size }: JsonArray): number => (index < 0 ? index + size : index)

/** The nearest index that has an element, or 0. */
const clamped = (index: number, array: JsonArray): number =>
  Math.max(Math.min(fromStart(index, array), array.size - 1), 0)

/** One or more. */
function readValues(request: Request): Json[] {
  const values = [request.parse(request.text())]
  while (request.call.hasMore) values.push(request.parse(request.text()))
  return values
}

/** `stop` is exclusive, and 0 stands for the end. */
function indexOf(array: JsonArray, wanted: Json, start: number, stop: number): number {
  const end = stop === 0 ? array.size : Math.min(fromStart(stop, array), array.size)
  for (let i = clamped(start, array); i < end; i++) if (isSame(wanted, array.get(i))) return i
  return -1
}

export const arrayHandlers: JsonHandlers = {
  'json.arrappend'(request) {
    const [key, path, values] = [request.next(), request.path(), readValues(request)]
    return editArrays(request, key, path, (array) => withLength(array.inserting(array.size, values)))
  },

  'json.arrinsert'(request) {
    const [key, path, given, values] = [request.next(), request.path(), request.integer(), readValues(request)]
    return editArrays(request, key, path, (array) => {
      const index = fromStart(given, array)
      if (index < 0 || index > array.size) throw error('index out of bounds')
      return withLength(array.inserting(index, values))
    })
  },

  'json.arrtrim'(request) {
    const [key, path, start, stop] = [request.next(), request.path(), request.integer(), request.integer()]
    return editArrays(request, key, path, (array) => {
      const first = Math.max(fromStart(start, array), 0)
      const end = Math.min(clamped(stop, array) + 1, array.size)
      return withLength(first < end ? array.slice(first, end) : array.slice(0, 0))
    })
  },

  'json.arrpop'(request) {
    const { call } = request
    const key = request.next()
    // Alone, the word is a path.
    const format: Format = call.remaining > 1 && call.accept('format') ? readFormat(request, 'strings') : 'text'
    const path = request.pathOrRoot()
    // Redis takes an index that is no integer for the default.
    const given = Number((call.hasMore ? parseInt64(call.next()) : undefined) ?? -1)
    if (format !== 'text' && path.isLegacy) throw error('Legacy paths are not supported with FORMAT EXPAND')
    return editArrays(request, key, path, (array) => {
      if (array.size === 0) return { result: null }
      const index = clamped(given, array)
      return { value: array.without(index), result: formattedReply(request, array.get(index) as Json, format) }
    })
  },

  'json.arrindex'(request) {
    const [key, path, wanted] = [request.next(), request.path(), request.parseOperand(request.text())]
    const start = request.call.hasMore ? request.integer() : 0
    const stop = request.call.hasMore ? request.integer() : 0
    request.end()
    const root = request.read(key)
    if (root === undefined) throw missingPath(path.given)
    const search = (value: Json): number | null =>
      value instanceof JsonArray ? indexOf(value, wanted, start, stop) : null
    if (!path.isLegacy) return request.values(root, path).map(search)
    const value = firstValue(request, root, path)
    if (!(value instanceof JsonArray)) throw unexpectedType('array', typeName(value))
    return search(value)
  },
}
