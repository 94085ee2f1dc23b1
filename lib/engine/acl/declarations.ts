// Users as the lines of an ACL file, or of redis.conf, declare them.
import { hintAtSpaces } from '../../files/text-file'
import { breaksWord, InvalidRule, joinSelectors, UnclosedSelector, UnknownName } from './rule-syntax'
import { User, type UserHost } from './user'

const trim = (text: string): string => text.replace(/^[ \t]+|[ \t]+$/g, '')

interface Problem {
  /** Counted from 1, with a selector as one. */
  readonly ruleNumber?: number
  readonly sentence: string
}

/**
 * A new user with the rules that can be applied, and a sentence on each kind of fault in the rest. Only unknown names
 * are quoted: other rules may be secrets. `tidy` sees each rule once selectors have been joined.
 */
export function parseUser(
  engine: UserHost,
  name: string,
  words: readonly string[],
  tidy = (rule: string): string => rule,
): { user: User; problems: Problem[] } {
  const user = new User(name, engine)
  const problems: Problem[] = []
  let hasBadSyntax = false
  try {
    for (const [index, rule] of joinSelectors(words, engine.traits).entries()) {
      try {
        user.apply(tidy(rule))
      } catch (thrown) {
        if (!(thrown instanceof InvalidRule)) throw thrown
        const ruleNumber = index + 1
        if (thrown instanceof UnknownName) {
          problems.push({ ruleNumber, sentence: `Error in applying operation '${rule}': ${thrown.message}. ` })
        } else if (!hasBadSyntax) {
          problems.push({ ruleNumber, sentence: `${thrown.message}. ` })
          hasBadSyntax = true
        }
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof UnclosedSelector)) throw thrown
    problems.push({ sentence: thrown.message })
  }
  return { user, problems }
}

/**
 * The users that the lines of an ACL file declare. Unlike redis.conf, it has neither quoting nor comments.
 * `problems` is empty if all is well, and names `source` otherwise.
 */
export function parseUsers(
  engine: UserHost,
  lines: readonly string[],
  source: string,
): { users: User[]; problems: string } {
  const users = new Map<string, User>()
  let problems = ''
  for (const [index, line] of lines.entries()) {
    const words = trim(line).split(' ')
    const [keyword, name, ...rules] = words
    const place = `${source}:${index + 1}`
    if (keyword === '') continue
    const earlier = problems
    if (keyword !== 'user' || words.length < 2) {
      problems += `${place} should start with user keyword followed by the username. `
    } else if (breaksWord(name)) problems += `'${place}: username '${name}' contains invalid characters. `
    else if (users.has(name)) problems += `WARNING: Duplicate user '${name}' found on line ${index + 1}. `
    else {
      const parsed = parseUser(engine, name, rules, trim)
      users.set(name, parsed.user)
      for (const { sentence } of parsed.problems) problems += `${place}: ${sentence}`
    }
    if (problems !== earlier && hintAtSpaces(line)) problems += `${place}: ${hintAtSpaces(line)} `
  }
  return { users: [...users.values()], problems }
}
