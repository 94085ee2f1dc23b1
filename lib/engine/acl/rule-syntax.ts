import { beforeNul } from '../../protocol/bytes'
import type { Traits } from '../traits'

/** A rule that cannot be applied. The message is the reason, without the rule, which may be a password. */
export class InvalidRule extends Error {
  constructor(message = 'Syntax error') {
    super(message)
  }
}

export class UnknownName extends InvalidRule {
  constructor() {
    super('Unknown command or category name in ACL')
  }
}

export class UnclosedSelector extends Error {
  constructor(readonly opening: string) {
    super('Unmatched parenthesis in selector definition.')
  }
}

/** Whether the text would not stay one word on a line of ACL LIST. */
export const breaksWord = (text: string): boolean => /[ \t-\r]/.test(text) || text.includes('\0')

/** Lowers ASCII letters only, for other characters are bytes. */
export const foldCase = (text: string): string => beforeNul(text).replace(/[A-Z]+/g, (run) => run.toLowerCase())

/** Makes one rule of each selector that is spread over several words. */
export function joinSelectors(words: readonly string[], traits: Traits): readonly string[] {
  if (traits.aclLacksSelectors) return words
  const rules: string[] = []
  for (let first = 0; first < words.length; first++) {
    let last = first
    if (words[first].startsWith('(')) {
      last = words.findIndex((word, index) => index >= first && word.endsWith(')'))
      if (last < 0) throw new UnclosedSelector(words[first])
    }
    rules.push(words.slice(first, last + 1).join(' '))
    first = last
  }
  return rules
}
