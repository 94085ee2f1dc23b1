import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { toBuffer, toBytes } from '../protocol/bytes'

export const LINE_BREAK = /\r\n|\r|\n/

/** A sentence for the message about a bad line, if the line holds what only looks like a space. Otherwise empty. */
export const hintAtSpaces = (line: string): string =>
  line.includes('\xc2\xa0') ? 'The line holds a no-break space.' : ''

/** The number of the first line that is not UTF-8, if there is one. */
export function firstLineNotUtf8(lines: readonly string[]): number | undefined {
  const index = lines.findIndex((line) => !isUtf8(toBuffer(line)))
  return index < 0 ? undefined : index + 1
}

/** The bytes of a text in UTF-8, without a byte-order mark. UTF-16 is converted, and other bytes are left as they are. */
function normalizeText(contents: Buffer, source: string): string {
  const mark = contents.toString('hex', 0, 2)
  const isLittleEndian = mark === 'fffe' || (contents[0] !== 0 && contents[1] === 0)
  const isUtf16 = (isLittleEndian || mark === 'feff' || contents[0] === 0) && contents.length % 2 === 0
  const bytes = isUtf16
    ? toBytes((isLittleEndian ? contents : Buffer.from(contents).swap16()).toString('utf16le'))
    : contents.toString('latin1')
  if (bytes.includes('\0')) throw new Error(`${source} is not text in UTF-8 or UTF-16: it holds NUL bytes`)
  return bytes.replace(/^(\xef\xbb\xbf)+/, '')
}

/** Reads a file, or standard input for 0, as `normalizeText` does. */
export function readText(path: string | 0, source: string): string {
  let contents: Buffer
  try {
    contents = readFileSync(path)
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    throw new Error(`Cannot read ${source}: ${code === 'ENOENT' ? 'there is no such file' : message}`, { cause })
  }
  return normalizeText(contents, source)
}
