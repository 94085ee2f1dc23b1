// JSON values as structured replies.
import { error } from '../../../engine/errors'
import { boolean, double, map, type Reply, status } from '../../../protocol/reply'
import { bytesOf, isContainer, type Json, JsonArray, JsonObject } from '../value/json'
import { isInt64, isNumber, type JsonNumber, magnitudeOf } from '../value/numbers'
import type { Request } from './request'

/** About how much larger a reply's objects are than the value that they show. */
const REPLY_GROWTH = 4

export const numberReply = (number: JsonNumber): Reply =>
  isInt64(number) ? number : double(Number(magnitudeOf(number)))

function tagged(value: Json): Reply {
  if (value instanceof JsonArray) return [status('['), ...value.values().map(tagged)]
  if (value instanceof JsonObject) return [status('{'), ...value.map((name, each) => [name, tagged(each)]).flat()]
  if (typeof value === 'boolean') return status(String(value))
  return isNumber(value) ? numberReply(value) : value
}

/** As JSON.RESP gives it: a container is an array that begins with its bracket. */
export function taggedReply(request: Request, value: Json): Reply {
  request.reserve(REPLY_GROWTH * bytesOf(value))
  return tagged(value)
}

function expanded(value: Json): Reply {
  if (value instanceof JsonArray) return value.values().map(expanded)
  if (value instanceof JsonObject) return map(value.map((name, each) => [name, expanded(each)]).flat())
  if (typeof value === 'boolean') return boolean(value)
  return isNumber(value) ? numberReply(value) : value
}

/** The choices of FORMAT: JSON text, RESP3's own types, or those for scalars only. */
export type Format = 'text' | 'expand' | 'expand1'

/** Reads the word after FORMAT. Each command has its own word for text. */
export function readFormat(request: Request, wordForText: string): Format {
  const word = request.next().toLowerCase()
  if (word !== wordForText && word !== 'expand' && word !== 'expand1') throw error('wrong reply format')
  if (!request.isResp3) throw error('FORMAT argument is not supported on RESP2')
  return word === 'expand' || word === 'expand1' ? word : 'text'
}

export function formattedReply(request: Request, value: Json, format: Format): Reply {
  if (format === 'text' || (format === 'expand1' && isContainer(value))) return request.format(value)
  request.reserve(REPLY_GROWTH * bytesOf(value))
  return expanded(value)
}
