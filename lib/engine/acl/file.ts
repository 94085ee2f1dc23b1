import { readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { toBuffer, toText } from '../../protocol/bytes'
import type { Engine } from '../engine'
import { error } from '../errors'
import { breaksWord, InvalidRule, joinSelectors, UnclosedSelector, UnknownName } from './rule-syntax'
import { User } from './user'

const BYTE_ORDER_MARK = /^\xef\xbb\xbf/
const SURROUNDING_SPACE = /^[ \t\r]+|[ \t\r]+$/g

function pathOf({ config: { values } }: Engine): string {
  return resolve(values.dir, toText(values.aclfile))
}

/** Applies the rules that it can, and says what is wrong with the rest. Only unknown names are quoted: others may be secrets. */
function applyRules(user: User, words: string[], place: string): string {
  let problems = ''
  let hasBadSyntax = false
  try {
    for (const rule of joinSelectors(words)) {
      try {
        user.apply(rule.replace(SURROUNDING_SPACE, ''))
      } catch (thrown) {
        if (!(thrown instanceof InvalidRule)) throw thrown
        if (thrown instanceof UnknownName) {
          problems += `${place}: Error in applying operation '${rule}': ${thrown.message}. `
        } else if (!hasBadSyntax) {
          problems += `${place}: ${thrown.message}. `
          hasBadSyntax = true
        }
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof UnclosedSelector)) throw thrown
    problems += `${place}: ${thrown.message}`
  }
  return problems
}

/** The users that `user ...` lines declare. `problems` is empty if all is well, and names `source` otherwise. */
export function parseUsers(
  engine: Engine,
  lines: readonly string[],
  source: string,
): { users: User[]; problems: string } {
  const users = new Map<string, User>()
  let problems = ''
  for (const [index, line] of lines.entries()) {
    const words = line.replace(SURROUNDING_SPACE, '').split(' ')
    const [keyword, name, ...rules] = words
    const place = `${source}:${index + 1}`
    if (keyword === '') continue
    if (keyword !== 'user' || words.length < 2) {
      problems += `${place} should start with user keyword followed by the username. `
    } else if (breaksWord(name)) problems += `'${place}: username '${name}' contains invalid characters. `
    else if (users.has(name)) problems += `WARNING: Duplicate user '${name}' found on line ${index + 1}. `
    else {
      const user = new User(name, engine)
      users.set(name, user)
      problems += applyRules(user, rules, place)
    }
  }
  return { users: [...users.values()], problems }
}

export function readAclFile(engine: Engine): string[] {
  try {
    return readFileSync(pathOf(engine)).toString('latin1').replace(BYTE_ORDER_MARK, '').split('\n')
  } catch (thrown) {
    const { errno = 0, message } = thrown as NodeJS.ErrnoException
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message
    const sentence = reason[0].toUpperCase() + reason.slice(1)
    throw error(`Error loading ACLs, opening file '${engine.config.values.aclfile}': ${sentence}`)
  }
}

/** Replaces the file in one step. The old one stays if writing fails, or if a user would not load as it was saved. */
export function writeAclFile(engine: Engine, users: readonly User[]): void {
  const lines = users.map((user) => user.describe())
  for (const [index, line] of lines.entries()) {
    const read = parseUsers(engine, [line], '')
    if (read.problems === '' && read.users[0].describe() === line) continue
    throw error(`ioredis-double did not save the ACLs: the rules of user '${users[index].name}' would not load again`)
  }

  const path = pathOf(engine)
  const temporary = `${path}.tmp-${engine.runId}`
  try {
    const mode = statSync(path, { throwIfNoEntry: false })?.mode
    writeFileSync(temporary, toBuffer(lines.map((line) => `${line}\n`).join('')), { mode, flush: true })
    renameSync(temporary, path)
  } catch (thrown) {
    rmSync(temporary, { force: true })
    engine.log(3, `Saving the ACL file failed: ${(thrown as Error).message}`)
    throw error('There was an error trying to save the ACLs. Please check the server logs for more information')
  }
}
