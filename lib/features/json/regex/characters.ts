// Tests of one character. JavaScript's RegExp supplies Unicode's tables here, and never sees more than one character.

export type CharacterTest = (char: string) => boolean

export class InvalidPattern extends Error {}

function inClass(members: string, ignoresCase = false): CharacterTest {
  const pattern = new RegExp(`^[${members}]$`, ignoresCase ? 'iu' : 'u')
  return (char) => pattern.test(char)
}

export const not =
  (test: CharacterTest): CharacterTest =>
  (char) =>
    !test(char)

export function inRange(first: string, last: string, ignoresCase: boolean): CharacterTest {
  const [low, high] = [first.codePointAt(0)!, last.codePointAt(0)!]
  if (low > high) throw new InvalidPattern()
  if (ignoresCase) return inClass(`\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`, true)
  return (char) => char.codePointAt(0)! >= low && char.codePointAt(0)! <= high
}

export const isWordCharacter = inClass('\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}')

/** `\d`, `\s` and `\w`, which cover all of Unicode. */
export const SHORTHANDS = new Map([
  ['d', inClass('\\p{Nd}')],
  ['s', inClass('\\p{White_Space}')],
  ['w', isWordCharacter],
])

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\\0-\\x7f',
    blank: ' \\t',
    cntrl: '\\0-\\x1f\\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@\\[-`{-~',
    space: ' \\t-\\r',
    upper: 'A-Z',
    word: '\\w',
    xdigit: '0-9A-Fa-f',
  }),
)

export function inPosixClass(name: string, ignoresCase: boolean): CharacterTest | undefined {
  const members = POSIX_CLASSES.get(name)
  return members === undefined ? undefined : inClass(members, ignoresCase)
}

/** A category, property or script, such as `Lu`, `Greek` or `sc=Greek`. */
export function hasProperty(name: string, ignoresCase: boolean): CharacterTest {
  if (!/^\w+([=:]\w+)?$/.test(name)) throw new InvalidPattern()
  const capitalized = name[0].toUpperCase() + name.slice(1)
  for (const spelling of [name.replace(':', '='), capitalized, `Script=${capitalized}`]) {
    try {
      return inClass(`\\p{${spelling}}`, ignoresCase)
    } catch {
      // JavaScript does not know this spelling.
    }
  }
  throw new InvalidPattern()
}
