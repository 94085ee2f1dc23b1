// The quoting of inline commands, config files and MONITOR lines.
import { SLICE_LENGTH } from './bytes'

const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', a: '\x07' }
const ESCAPES = new Map(Object.entries(ESCAPED).map(([letter, byte]) => [byte, letter]))

const isSpace = (char: string): boolean => char === ' ' || (char >= '\t' && char <= '\r')
const endsBareWord = (char: string): boolean => ' \n\r\t'.includes(char)

/** Reads a quoted part whose opening quote is at `start`. Returns its bytes and the closing quote's position. */
function readQuoted(line: string, start: number): [bytes: string, end: number] | undefined {
  const mark = line[start]
  let bytes = ''
  for (let at = start + 1; at < line.length; at++) {
    if (line[at] === mark) return [bytes, at]
    if (line[at] !== '\\' || at + 1 === line.length) bytes += line[at]
    else if (mark === "'") bytes += line[at + 1] === "'" ? line[++at] : '\\'
    else if (/^x[\da-fA-F]{2}/.test(line.slice(at + 1, at + 4))) {
      bytes += String.fromCharCode(parseInt(line.slice(at + 2, at + 4), 16))
      at += 3
    } else bytes += ESCAPED[line[++at]] ?? line[at]
  }
  return undefined
}

/** Splits a line into words, honouring quotes and escapes. Returns undefined if the quotes are unbalanced. */
export function splitWords(line: string): string[] | undefined {
  const words: string[] = []
  for (let at = 0; at < line.length; at++) {
    if (isSpace(line[at])) continue
    let word = ''
    while (at < line.length && !endsBareWord(line[at]) && line[at] !== '"' && line[at] !== "'") word += line[at++]
    if (line[at] === '"' || line[at] === "'") {
      const quoted = readQuoted(line, at)
      if (!quoted) return undefined
      word += quoted[0]
      at = quoted[1] + 1
      if (at < line.length && !isSpace(line[at])) return undefined
    }
    words.push(word)
  }
  return words
}

function escapeByte(char: string): string {
  if (char === '"' || char === '\\') return '\\' + char
  return '\\' + (ESCAPES.get(char) ?? 'x' + char.charCodeAt(0).toString(16).padStart(2, '0'))
}

/** Bytes in double quotes, in printable ASCII, such that `splitWords` reads them back. */
export function quote(bytes: string): string {
  let escaped = ''
  for (let at = 0; at < bytes.length; at += SLICE_LENGTH) {
    escaped += bytes.slice(at, at + SLICE_LENGTH).replace(/["\\]|[^ -~]/g, escapeByte)
  }
  return `"${escaped}"`
}
