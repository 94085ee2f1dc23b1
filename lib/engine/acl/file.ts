import { resolve } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { writeAtomically } from '../../files/atomic-write'
import { firstLineNotUtf8, LINE_BREAK, readText } from '../../files/text-file'
import { toBuffer, toBytes, toText } from '../../protocol/bytes'
import { error } from '../errors'
import { type Log, LogLevel } from '../log'
import { parseUsers } from './declarations'
import type { User, UserHost } from './user'

export interface AclFileHost extends UserHost {
  readonly log: Log
}

function pathOf({ config: { values } }: AclFileHost): string {
  return resolve(values.dir, toText(values.aclfile))
}

export function readAclFile(engine: AclFileHost): string[] {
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
export function warnOfAclEncoding(engine: AclFileHost): void {
  const { aclfile } = engine.config.values
  const line = aclfile && firstLineNotUtf8(readAclFile(engine))
  if (!line) return
  engine.log(
    LogLevel.warning,
    `${toText(aclfile)}, line ${line} is not UTF-8, so its names and passwords will not match UTF-8 text`,
  )
}

/** Replaces the file in one step. The old one stays if writing fails, or if a user would not load as it was saved. */
export function writeAclFile(engine: AclFileHost, users: readonly User[]): void {
  const lines = users.map((user) => user.describe())
  for (const [index, line] of lines.entries()) {
    const read = parseUsers(engine, [line], '')
    if (read.problems === '' && read.users[0].describe() === line) continue
    throw error(`ioredis-double did not save the ACLs: the rules of user '${users[index].name}' would not load again`)
  }

  try {
    writeAtomically(pathOf(engine), toBuffer(lines.map((line) => `${line}\n`).join('')))
  } catch (thrown) {
    engine.log(LogLevel.warning, `Saving the ACL file failed: ${(thrown as Error).message}`)
    throw error('There was an error trying to save the ACLs. Please check the server logs for more information')
  }
}
