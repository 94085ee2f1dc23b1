// Documents as `server.dump()` and the matchers see them.
import { isFieldForm } from '../../engine/field-forms'
import { toBytes } from '../../protocol/bytes'
import type { Decoder } from '../../structures/value'
import { MAX_DOCUMENT_DEPTH } from './limits'
import { parseJson } from './text/parse'
import { toJsonText } from './text/write'
import { isContainer, type Json, JsonArray, JsonObject } from './value/json'
import { Float, floatText } from './value/numbers'

const isArrayIndex = (name: string): boolean => /^(0|[1-9]\d{0,9})$/.test(name) && Number(name) < 2 ** 32 - 1

/** A JavaScript object lists names like array indexes first, in ascending order. */
function keepsOrder(names: readonly string[]): boolean {
  const followsLower = (i: number): boolean => isArrayIndex(names[i - 1]) && Number(names[i - 1]) < Number(names[i])
  return names.every((name, i) => i === 0 || !isArrayIndex(name) || followsLower(i))
}

/** Whether a JavaScript value, sent through JSON.stringify, gives this one back, in the same text. */
function isPlain(value: Json): boolean {
  if (typeof value === 'bigint') return false
  if (value instanceof Float) return floatText(value.value) === String(value.value)
  if (value instanceof JsonObject && !keepsOrder(value.names())) return false
  return !isContainer(value) || value.values().every(isPlain)
}

function toJavaScript(value: Json, decoder: Decoder): unknown {
  if (typeof value === 'string') return decoder.value(value)
  if (value instanceof JsonArray) return decoder.array(value.values().map((item) => toJavaScript(item, decoder)))
  if (value instanceof JsonObject) return decoder.object(value.map((name, each) => [name, toJavaScript(each, decoder)]))
  return value instanceof Float ? value.value : value
}

export function toData(root: Json, decoder: Decoder): unknown {
  const looksLikeField = root instanceof JsonObject && isFieldForm(root.names())
  if (isContainer(root) && !looksLikeField && isPlain(root))
    return decoder.object([['$json', toJavaScript(root, decoder)]])
  return decoder.object([['$jsonText', decoder.array([decoder.value(toJsonText(root))])]])
}

/** The nearest JavaScript value to the text of a `$jsonText`. An integer beyond 2^53 is a bigint. */
export function nearestValue(text: string, decoder: Decoder): unknown {
  return toJavaScript(parseJson(toBytes(text), { maxDepth: MAX_DOCUMENT_DEPTH }), decoder)
}
