import { isUtf8 } from 'node:buffer'
import { LINE_BREAK, readText } from '../../files/text-file'
import { toBuffer, toText } from '../../protocol/bytes'
import { commandsToLoad } from '../load'

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g

/** Parses JSON, but keeps as text a number with more digits than a double holds, such as a 64-bit id. */
function parseExactly(text: string): unknown {
  const parsed: unknown = JSON.parse(text)
  const isInexact = (token: string): boolean => /^-?[\d.]{16,}$/.test(token) && String(Number(token)) !== token
  const exact = text.replace(STRING_OR_NUMBER, (token) => (isInexact(token) ? `"${token}"` : token))
  return exact.length === text.length ? parsed : JSON.parse(exact)
}

function explain(thrown: Error, text: string): string {
  const message = thrown.message.replace(/^ioredis-double: /, '')
  if (!(thrown instanceof SyntaxError)) return message
  const position = /at position (\d+)/.exec(message)?.[1]
  const line = position && ` on line ${text.slice(0, Number(position)).split(LINE_BREAK).length}`
  return `invalid JSON${line ?? ''}: ${message}`
}

/** The commands that load a JSON file in the shapes of `server.load`. Throws an error that names the file and the cause. */
export function readSeedFile(path: string): string[][] {
  const bytes = readText(path, path)
  if (!isUtf8(toBuffer(bytes))) {
    const line = bytes.split(LINE_BREAK).findIndex((each) => !isUtf8(toBuffer(each))) + 1
    throw new Error(`Cannot load ${path}: the encoding of line ${line} is not UTF-8. Save the file as UTF-8.`)
  }
  const text = toText(bytes)
  try {
    return commandsToLoad(parseExactly(text), '')
  } catch (cause) {
    throw new Error(`Cannot load ${path}: ${explain(cause as Error, text)}`, { cause })
  }
}
