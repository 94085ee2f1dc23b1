import fc from 'fast-check'

/** The values that a `<name>` in a template may take. */
export type Vocabulary = Record<string, string[]>

export const COMMON_WORDS: Vocabulary = {
  key: ['a', 'b', 'c'],
  value: ['x', 'y', 'hello', '""', '0', '1', '-7', '10', '3.5', '007', '" 1"', '"\\x00\\xff"', '9223372036854775807'],
  member: ['m', 'n', 'o', 'p', '""', '1', '2', '-3', '"\\x80"'],
  index: ['0', '0', '1', '2', '3', '-1', '-1', '-2', '-3', '100', '-100'],
  count: ['0', '1', '1', '2', '3', '100', '-1'],
  integer: ['0', '1', '-1', '5', '-20', '9007199254740993', '9223372036854775807', '-9223372036854775808'],
  float: ['0', '1', '-1', '0.1', '0.2', '2.5', '-2.5', '1e3', '1e-5', '1e300', 'inf', '-inf'],
  // Far enough away that no key expires during a run, and far enough apart that GT and LT have one answer.
  seconds: ['1000', '0', '-5'],
  timestamp: ['4000000000000', '4100000000000', '1'],
}

/**
 * Turns a template into command lines. `<name>` is a word from the vocabulary, `(a | b)` a choice,
 * `[a | b]` a choice or nothing, and `{a}` one to three repeats.
 */
export function linesOf(template: string, vocabulary: Vocabulary): fc.Arbitrary<string[]> {
  const tokens = template.match(/"(?:[^"\\]|\\.)*"|[()[\]{}|]|[^\s()[\]{}|]+/g)!

  function sequence(): fc.Arbitrary<string[]> {
    const parts: fc.Arbitrary<string[]>[] = []
    while (tokens.length > 0 && !')]}|'.includes(tokens[0])) parts.push(item(tokens.shift()!))
    return fc.tuple(...parts).map((words) => words.flat())
  }

  function item(token: string): fc.Arbitrary<string[]> {
    if ('([{'.includes(token)) {
      const choices = [sequence()]
      while (tokens.shift() === '|') choices.push(sequence())
      const group = fc.oneof(...choices)
      if (token === '(') return group
      const limits = token === '[' ? { maxLength: 1 } : { minLength: 1, maxLength: 3 }
      return fc.array(group, limits).map((words) => words.flat())
    }
    const name = /^<(\w+)>$/.exec(token)?.[1]
    if (name && !vocabulary[name]) throw new Error(`No words for ${token} in: ${template}`)
    return name ? fc.constantFrom(...vocabulary[name]).map((word) => [word]) : fc.constant([token])
  }

  return sequence()
}

/** Now and then spoils a line, to compare errors and the order in which they are found. */
export function sometimesSpoiled(lines: fc.Arbitrary<string[]>): fc.Arbitrary<string[]> {
  const spoiled = fc
    .tuple(lines, fc.nat(), fc.constantFrom('drop', 'replace', 'insert'), fc.constantFrom('junk', '""', '1.5x'))
    .map(([words, position, how, junk]) => {
      const at = 1 + (position % words.length)
      return [...words.slice(0, at), ...(how === 'drop' ? [] : [junk]), ...words.slice(how === 'insert' ? at : at + 1)]
    })
  return fc.oneof({ arbitrary: lines, weight: 9 }, { arbitrary: spoiled, weight: 1 })
}
