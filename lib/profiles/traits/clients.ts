import type { TraitsOf } from '../../engine/traits'
import { before, type Declared } from './ranges'

export const clientsTraits = {
  /** A subcommand is only an argument: its command checks it when it runs, and messages name that command alone. */
  subcommandsAreArguments: before('7.0'),
  /** The error for an unknown command quotes with backticks, and puts a comma after each argument. */
  quotesWithBackticks: before('7.0'),
  /** The error for an unknown command speaks of arguments only if there are some. */
  omitsEmptyArguments: ['8.6'],
  /** COMMAND has no flag for what may run while a script is busy. */
  lacksAllowBusyFlag: before('7.0'),
  /** Out of memory, MULTI queues no command at all, not even a read. */
  queuesNothingWhenFull: before('7.2'),
  /** A client that has not authenticated gets NOAUTH even for an unknown command or a wrong number of arguments. */
  authenticatesFirst: ['valkey-9.1'],
  /** The error for a command that MULTI does not take names it. */
  namesCommandRefusedInMulti: ['valkey-9.1'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof clientsTraits> {}
}
