import { isUtf8 } from 'node:buffer'
import { hintAtSpaces, LINE_BREAK } from '../files/text-file'
import { toBuffer } from '../protocol/bytes'
import { splitWords } from '../protocol/quoting'

/** A line of redis.conf, or a flag with its words. The name is in lower case, and all is in bytes. */
export interface Directive {
  readonly name: string
  readonly words: readonly string[]
  /** Such as `redis.conf, line 3`. */
  readonly place: string
}

/** The message never quotes a directive's words, which may be a password. */
export class BadDirective extends Error {
  constructor(place: string, reason: string) {
    super(`${place}: ${reason}`)
  }
}

/** The directives of a configuration file, given in bytes. Throws BadDirective. */
export function parseDirectives(bytes: string, source: string): Directive[] {
  return bytes.split(LINE_BREAK).flatMap((line, index) => {
    const place = `${source}, line ${index + 1}`
    if (/^[ \t]*#/.test(line)) return []
    if (!isUtf8(toBuffer(line))) {
      throw new BadDirective(place, 'the encoding is not UTF-8. Save the file as UTF-8, or write bytes as "\\xe9".')
    }
    const words = splitWords(line)
    if (!words) throw new BadDirective(place, `unbalanced quotes. ${hintAtSpaces(line)}`.trimEnd())
    return words.length === 0 ? [] : [{ name: words[0].toLowerCase(), words: words.slice(1), place }]
  })
}
