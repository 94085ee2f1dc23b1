import { isUtf8 } from 'node:buffer'
import { commandsToLoad } from '../controls/load'
import { withExactDocuments } from './seed-documents'
import { firstLineNotUtf8, LINE_BREAK, readText } from '../files/text-file'
import type { Profile } from '../engine/engine'
import { redis8 } from '../profiles/redis-8'
import { toBuffer, toText } from '../protocol/bytes'

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g

const blank = (token: string): string => ' '.repeat(token.length)

/** Parses JSON, but keeps as text a number with more digits than a double holds, such as a 64-bit id. */
function parseExactly(text: string): unknown {
  const parsed: unknown = JSON.parse(text)
  const isInexact = (token: string): boolean => /^-?[\d.]{16,}$/.test(token) && String(Number(token)) !== token
  const exact = text.replace(STRING_OR_NUMBER, (token) => (isInexact(token) ? `"${token}"` : token))
  return exact.length === text.length ? parsed : JSON.parse(exact)
}

/** Where the first thing stands that is no part of JSON, such as a comment or NaN. Node does not always say. */
function strayPosition(text: string): number | undefined {
  const blanked = text.replace(STRING_OR_NUMBER, blank).replace(/true|false|null/g, blank)
  return /[^ \t\r\n{}[\]:,]/.exec(blanked)?.index
}

function explain(thrown: Error, text: string): string {
  const message = thrown.message.replace(/^ioredis-double: /, '')
  if (!(thrown instanceof SyntaxError)) return message
  if (text.trim() === '') return 'the file is empty'
  const position = /at position (\d+)/.exec(message)?.[1] ?? strayPosition(text)
  const line = position === undefined ? '' : ` on line ${text.slice(0, Number(position)).split(LINE_BREAK).length}`
  return `invalid JSON${line}: ${message}`
}

/** The commands that load a JSON file in the shapes of `server.load`. Throws an error that names the file and the cause. */
export function readSeedFile(path: string, { features }: Profile = redis8): string[][] {
  const bytes = readText(path, path)
  if (!isUtf8(toBuffer(bytes))) {
    const line = firstLineNotUtf8(bytes.split(LINE_BREAK))
    throw new Error(`Cannot load ${path}: the encoding of line ${line} is not UTF-8. Save the file as UTF-8.`)
  }
  const text = toText(bytes)
  try {
    return commandsToLoad(
      withExactDocuments(parseExactly(text), text),
      '',
      features.flatMap(({ valueTypes = [] }) => valueTypes),
    )
  } catch (cause) {
    throw new Error(`Cannot load ${path}: ${explain(cause as Error, text)}`, { cause })
  }
}
