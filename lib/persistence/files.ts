import { closeSync, fsyncSync, openSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { CorruptData } from './rdb/format'

/** A file cannot be loaded. The message names it and gives the cause. */
export class UnreadableFile extends Error {
  constructor(path: string, cause: Error) {
    super(`Cannot load ${path}: ${cause.message}`, { cause })
  }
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

/** After a crash or an error the file is wholly old or wholly new. */
export function writeAtomically(path: string, contents: Uint8Array | string): void {
  const temporary = join(dirname(path), `temp-${process.pid}-${basename(path)}`)
  try {
    const file = openSync(temporary, 'w')
    try {
      writeFileSync(file, contents)
      fsyncSync(file)
    } finally {
      closeSync(file)
    }
    renameSync(temporary, path)
  } catch (thrown) {
    rmSync(temporary, { force: true })
    throw thrown
  }
  syncFolder(dirname(path))
}

/** Removes what `writeAtomically` left in a folder when a crash interrupted it, for names that start with `prefix`. */
export function removeTemporaries(folder: string, prefix: string): void {
  for (const name of readdirSync(folder)) {
    if (/^temp-\d+-(.*)$/s.exec(name)?.[1].startsWith(prefix)) rmSync(join(folder, name), { force: true })
  }
}

/** Hands a file's bytes to `use`. Throws UnreadableFile if they cannot be read, or if `use` finds them corrupt. */
export function loadFile<T>(path: string, use: (bytes: Buffer) => T): T {
  try {
    return use(readFileSync(path))
  } catch (thrown) {
    throw thrown instanceof CorruptData || 'code' in (thrown as Error)
      ? new UnreadableFile(path, thrown as Error)
      : thrown
  }
}

const FAILURES: Partial<Record<string, string>> = {
  ENOSPC: 'No space left on device',
  EDQUOT: 'Disk quota exceeded',
  EFBIG: 'File too large',
  EIO: 'Input/output error',
  EROFS: 'Read-only file system',
  EACCES: 'Permission denied',
}

/** A system error in the C library's words, which are the ones that Redis passes on. */
export function describeFailure(thrown: unknown): string {
  const { code = '', message } = thrown as NodeJS.ErrnoException
  return FAILURES[code] ?? message
}
