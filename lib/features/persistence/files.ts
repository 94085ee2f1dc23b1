import { readFileSync } from 'node:fs'
import { CorruptData } from '../../rdb/format'

/** A file cannot be loaded. The message names it and gives the cause. */
export class UnreadableFile extends Error {
  constructor(path: string, cause: Error) {
    super(`Cannot load ${path}: ${cause.message}`, { cause })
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
