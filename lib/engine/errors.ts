import { beforeNul, toBytes } from '../protocol/bytes'
import { CommandError } from '../protocol/reply'
import type { Traits } from './traits'

/** An error with Redis's general code, `ERR`. */
export const error = (message: string): CommandError => new CommandError(`ERR ${message}`)

/** An error that versions word differently, for code that has no server at hand. Dispatch puts it in its server's words. */
export class VaryingError extends CommandError {
  constructor(readonly wordedFor: (traits: Traits) => CommandError) {
    super(wordedFor({}).message)
  }
}

export const syntaxError = (): CommandError => error('syntax error')

export const noSuchKey = (): CommandError => error('no such key')

export const wrongType = (): CommandError =>
  new CommandError('WRONGTYPE Operation against a key holding the wrong kind of value')

export const outOfMemory = (): CommandError =>
  new CommandError("OOM command not allowed when used memory > 'maxmemory'.")

export const heapExhausted = (): CommandError =>
  new CommandError(
    "OOM ioredis-double has no room for this in the JavaScript heap. Use less data, or raise Node's --max-old-space-size.",
  )

export const wrongArity = (name: string): CommandError => error(`wrong number of arguments for '${name}' command`)

/** For what Redis has and the double does not emulate. */
export const unsupported = (feature: string): CommandError => error(`ioredis-double does not support ${feature}`)

export const unknownSubcommand = ([name, subcommand]: readonly string[]): CommandError =>
  error(`unknown subcommand '${beforeNul(subcommand, 128)}'. Try ${name.toUpperCase()} HELP.`)

export const subcommandSyntaxError = ([name, subcommand]: readonly string[]): CommandError =>
  new VaryingError(({ subcommandsAreArguments }) => {
    const advice = `Try ${name.toUpperCase()} HELP`
    if (!subcommandsAreArguments)
      return error(`unknown subcommand or wrong number of arguments for '${beforeNul(subcommand, 128)}'. ${advice}.`)
    const stop = /^(client|memory)$/i.test(name) ? '' : '.'
    return error(`Unknown subcommand or wrong number of arguments for '${beforeNul(subcommand)}'. ${advice}${stop}`)
  })

export function unknownCommand(argv: readonly string[], traits: Traits): CommandError {
  const [open, close] = traits.quotesWithBackticks ? ['`', '`, '] : ["'", "' "]
  const name = traits.quotesWithBackticks ? `\`${beforeNul(argv[0])}\`` : `'${beforeNul(argv[0], 128)}'`
  if (argv.length === 1 && traits.omitsEmptyArguments) return error(`unknown command ${name}`)
  let quoted = ''
  for (let i = 1; i < argv.length && quoted.length < 128; i++)
    quoted += open + beforeNul(argv[i], 128 - quoted.length) + close
  return error(`unknown command ${name}, with args beginning with: ${quoted}`)
}

const JAVASCRIPT_LIMIT = /^(Map|Set) maximum size|^Invalid (string|array) length|^Array buffer allocation failed/

/** The reply for something thrown by a handler. Anything but a CommandError is a bug, and is reported with its stack. */
export function toErrorReply(thrown: unknown, commandName: string): CommandError {
  if (thrown instanceof CommandError) return thrown
  if (JAVASCRIPT_LIMIT.test((thrown as Partial<Error> | undefined)?.message ?? '')) {
    return unsupported(`data of this size (${(thrown as Error).message})`)
  }
  const detail = (thrown as Partial<Error> | undefined)?.stack ?? String(thrown)
  return error(`ioredis-double failed while running '${commandName}': ${toBytes(detail)}`)
}
