import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join } from 'node:path'

const TEMPORARY_NAME = /^temp-(\d+)-(.*)$/s
const PERMISSIONS = 0o777
const OWNER_WRITES = 0o200

/** For a step that the system may refuse, and that a save can do without. */
function ifAllowed(step: () => void): void {
  try {
    step()
  } catch (thrown) {
    if (!(thrown as NodeJS.ErrnoException).syscall) throw thrown
  }
}

/** Another user's process, which we may not signal, has not ended. */
function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0)
    return false
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

/** Removes what `writeAtomically` left in processes that have ended, for the files whose names `isOurs` accepts. */
export function removeTemporaries(folder: string, isOurs: (name: string) => boolean): void {
  ifAllowed(() => {
    for (const name of readdirSync(folder)) {
      const [, pid, target] = TEMPORARY_NAME.exec(name) ?? []
      if (pid && isOurs(target) && hasEnded(Number(pid))) ifAllowed(() => rmSync(join(folder, name)))
    }
  })
}

/** Makes a folder's list of files durable. Windows has no way to. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return
  const folder = openSync(path, 'r')
  try {
    fsyncSync(folder)
  } finally {
    closeSync(folder)
  }
}

type Access = Pick<Stats, 'mode' | 'uid' | 'gid'>

function accessFor(path: string, predecessor: string | undefined): Access | undefined {
  const stats = statSync(predecessor ?? path, { throwIfNoEntry: false })
  if (!stats) return undefined
  const mode = (stats.mode & PERMISSIONS) | (predecessor === undefined ? 0 : OWNER_WRITES)
  return { mode, uid: stats.uid, gid: stats.gid }
}

function createFile(path: string, contents: Uint8Array | string, access: Access | undefined): void {
  const file = openSync(path, 'wx', access?.mode)
  try {
    if (access) {
      ifAllowed(() => fchownSync(file, -1, access.gid))
      ifAllowed(() => fchownSync(file, access.uid, -1))
      // The umask has narrowed the mode.
      ifAllowed(() => fchmodSync(file, access.mode))
    }
    writeFileSync(file, contents)
    fsyncSync(file)
  } finally {
    closeSync(file)
  }
}

/**
 * After a crash or an error the file is wholly old or wholly new. It keeps its mode and, where the system allows, its
 * owner and group. One that takes over from a `predecessor` of another name gets that file's, and its owner may write it.
 */
export function writeAtomically(path: string, contents: Uint8Array | string, predecessor?: string): void {
  const [folder, name] = [dirname(path), basename(path)]
  const temporary = join(folder, `temp-${process.pid}-${name}`)
  removeTemporaries(folder, (each) => each === name)
  // An earlier process may have had our id, as is the rule in a container.
  const discard = (): void => ifAllowed(() => rmSync(temporary, { force: true }))
  discard()
  try {
    createFile(temporary, contents, accessFor(path, predecessor))
    renameSync(temporary, path)
  } catch (thrown) {
    discard()
    throw thrown
  }
  syncFolder(folder)
}
