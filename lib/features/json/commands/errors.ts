import { error } from '../../../engine/errors'
import { CommandError } from '../../../protocol/reply'

export const notADocument = (): CommandError => new CommandError('Existing key has wrong Redis type')

export const missingKey = (): CommandError => error("could not perform this operation on a key that doesn't exist")

export const missingPath = (path: string): CommandError => error(`Path '${path}' does not exist`)

/** `flaw` is such as `not an array`. */
export const unfitPath = (path: string, flaw: string): CommandError => error(`Path '${path}' does not exist or ${flaw}`)

export const unexpectedType = (expected: string, found: string): CommandError =>
  new CommandError(`WRONGTYPE wrong type of path value - expected ${expected} but found ${found}`)
