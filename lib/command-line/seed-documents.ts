// JSON.parse would round a document's 64-bit integers, make 2 of 2.0 and reorder its names. So its text is passed on.
import { isPlainObject } from '../controls/checks'
import { isFieldForm } from '../engine/field-forms'

const STRING_OR_PUNCTUATION = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]/g

/** The text of each member of a valid JSON object, by name. */
function memberTexts(text: string): Map<string, string> {
  const members = new Map<string, string>()
  let depth = 0
  let name: string | undefined
  let start = 0
  for (const { 0: token, index } of text.matchAll(STRING_OR_PUNCTUATION)) {
    if (depth === 1 && token === ':') start = index + 1
    else if (depth === 1 && name === undefined && token[0] === '"') name = JSON.parse(token) as string
    else if (depth === 1 && name !== undefined && (token === ',' || token === '}')) {
      members.set(name, text.slice(start, index))
      name = undefined
    }
    if (token === '{' || token === '[') depth++
    else if (token === '}' || token === ']') depth--
  }
  return members
}

function isDocument(value: unknown): boolean {
  if (!isPlainObject(value) || Object.keys(value).join() !== '$json') return false
  return Array.isArray(value.$json) || (isPlainObject(value.$json) && !isFieldForm(Object.keys(value.$json)))
}

const asText = (text: string): unknown => ({ $jsonText: [memberTexts(text).get('$json')] })

function exactValue(value: unknown, text: () => string): unknown {
  if (isDocument(value)) return asText(text())
  if (!isPlainObject(value) || !isDocument(value.$value)) return value
  return { ...value, $value: asText(memberTexts(text()).get('$value')!) }
}

/** `data`, which was parsed from `text`, with each `$json` as a `$jsonText`. */
export function withExactDocuments(data: unknown, text: string): unknown {
  if (!isPlainObject(data)) return data
  let texts: Map<string, string> | undefined
  const textOf = (key: string) => (): string => (texts ??= memberTexts(text)).get(key)!
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, exactValue(value, textOf(key))]))
}
