import { resolve } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { writeAtomically } from '../../files/atomic-write'
import { firstLineNotUtf8, hintAtSpaces, LINE_BREAK, readText } from '../../files/text-file'
import { toBuffer, toBytes, toText } from '../../protocol/bytes'
import type { Engine } from '../engine'
import { error } from '../errors'
import { breaksWord, InvalidRule, joinSelectors, UnclosedSelector, UnknownName } from './rule-syntax'
import { User } from './user'

const WARNING = 3

const trim = (text: string): string => text.replace(/^[ \t]+|[ \t]+$/g, '')

function pathOf({ config: { values } }: Engine): string {
  return resolve(values.dir, toText(values.aclfile))
}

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
  engine: Engine,
  name: string,
  words: readonly string[],
  tidy = (rule: string): string => rule,
): { user: User; problems: Problem[] } {
  const user = new User(name, engine)
  const problems: Problem[] = []
  let hasBadSyntax = false
  try {
    for (const [index, rule] of joinSelectors(words).entries()) {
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
  engine: Engine,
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

export function readAclFile(engine: Engine): string[] {
  try {
    return readText(pathOf(engine), 'It').split(LINE_BREAK)
  } catch (thrown) {
    const { errno = 0, message } = ((thrown as Error).cause ?? thrown) as NodeJS.ErrnoException
    const reason = getSystemErrorMap().get(errno)?.[1] ?? toBytes(message)
    const sentence = reason[0].toUpperCase() + reason.slice(1)
    throw error(`Error loading ACLs, opening file '${engine.config.values.aclfile}': ${sentence}`)
  }
}

/** A pattern may hold any bytes, so other encodings load, as in Redis. But no client would send such a password. */
export function warnOfAclEncoding(engine: Engine): void {
  const { aclfile } = engine.config.values
  const line = aclfile && firstLineNotUtf8(readAclFile(engine))
  if (!line) return
  engine.log(
    WARNING,
    `${toText(aclfile)}, line ${line} is not UTF-8, so its names and passwords will not match UTF-8 text`,
  )
}

/** Replaces the file in one step. The old one stays if writing fails, or if a user would not load as it was saved. */
export function writeAclFile(engine: Engine, users: readonly User[]): void {
  const lines = users.map((user) => user.describe())
  for (const [index, line] of lines.entries()) {
    const read = parseUsers(engine, [line], '')
    if (read.problems === '' && read.users[0].describe() === line) continue
    throw error(`ioredis-double did not save the ACLs: the rules of user '${users[index].name}' would not load again`)
  }

  try {
    writeAtomically(pathOf(engine), toBuffer(lines.map((line) => `${line}\n`).join('')))
  } catch (thrown) {
    engine.log(WARNING, `Saving the ACL file failed: ${(thrown as Error).message}`)
    throw error('There was an error trying to save the ACLs. Please check the server logs for more information')
  }
}
