/** Redis gives up, with no match, past this many separate stars. */
const MAX_STARS = 1000

/** Redis compares range bounds as signed bytes. */
const signed = (char: string): number => (char.charCodeAt(0) << 24) >> 24

/** Tests `char` against the class that opens at `start`. Returns the position after the class, or -1. */
function matchClass(pattern: string, start: number, char: string): number {
  let at = start + 1
  const negated = pattern[at] === '^'
  if (negated) at++
  let found = false
  for (; at < pattern.length && pattern[at] !== ']'; at++) {
    if (pattern[at] === '\\' && at + 1 < pattern.length) {
      if (pattern[++at] === char) found = true
    } else if (pattern[at + 1] === '-' && at + 2 < pattern.length) {
      const from = signed(pattern[at])
      const to = signed(pattern[at + 2])
      if (signed(char) >= Math.min(from, to) && signed(char) <= Math.max(from, to)) found = true
      at += 2
    } else if (pattern[at] === char) found = true
  }
  return found === negated ? -1 : Math.min(at + 1, pattern.length)
}

/** Tests `char` against the one-byte token at `at`. Returns the position after the token, or -1. */
function matchToken(pattern: string, at: number, char: string): number {
  if (pattern[at] === '?') return at + 1
  if (pattern[at] === '[') return matchClass(pattern, at, char)
  if (pattern[at] === '\\' && at + 1 < pattern.length) at++
  return pattern[at] === char ? at + 1 : -1
}

/**
 * Redis's glob: `*`, `?`, `[a-z]`, `[^a]` and `\`. Only the latest star is ever retried, so the
 * cost is at most the product of the two lengths. As in Redis, empty text matches only the empty pattern.
 */
export function matchesGlob(pattern: string, text: string): boolean {
  if (text === '') return pattern === ''
  let at = 0
  let afterStar = -1
  let retryFrom = 0
  let stars = 0
  for (let position = 0; position < text.length;) {
    if (pattern[at] === '*') {
      while (pattern[at] === '*') afterStar = ++at
      if (at === pattern.length) return true
      if (++stars > MAX_STARS) return false
      retryFrom = position
      continue
    }
    at = matchToken(pattern, at, text[position++])
    if (at >= 0) continue
    if (afterStar < 0) return false
    at = afterStar
    position = ++retryFrom
  }
  while (pattern[at] === '*') at++
  return at === pattern.length
}
