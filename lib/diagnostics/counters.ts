import { Histogram } from './histogram'
import { Rate } from './rate'

/** Past this many kinds of error Redis takes them for user data, and stops counting by kind. */
const MAX_ERROR_CODES = 128
const TOO_MANY_CODES = 'ERRORSTATS_DISABLED'

/** What one command has cost since the counters were last reset. */
export class CommandCounters {
  calls = 0
  microseconds = 0
  /** Refused before running. */
  rejected = 0
  /** Ran, and answered with an error. */
  failed = 0
  readonly durations = new Histogram()
}

/** The running totals behind INFO. CONFIG RESETSTAT replaces the whole object. */
export class Counters {
  connectionsReceived = 0
  commandsProcessed = 0
  inputBytes = 0
  outputBytes = 0
  replicationInputBytes = 0
  replicationOutputBytes = 0
  refusedPartialSyncs = 0
  expiryMilliseconds = 0
  /** The keys of the last RDB data. */
  lastLoad = { loaded: 0, expired: 0 }
  /** In real time, over the spells that have ended. */
  millisecondsOverMaxmemory = 0
  keyspaceHits = 0
  keyspaceMisses = 0
  expiredKeys = 0
  expiredSubkeys = 0
  evictedScripts = 0
  evictedKeys = 0
  rejectedConnections = 0
  inputLimitDisconnections = 0
  outputLimitDisconnections = 0
  reads = 0
  writes = 0
  errorReplies = 0
  readonly commandRate: Rate
  readonly inputRate: Rate
  readonly outputRate: Rate
  readonly replicationInputRate: Rate
  readonly replicationOutputRate: Rate
  readonly errorsByCode = new Map<string, number>()
  readonly byCommand = new Map<string, CommandCounters>()

  /** `now` is in real milliseconds. */
  constructor(now: number) {
    this.commandRate = new Rate(now)
    this.inputRate = new Rate(now)
    this.outputRate = new Rate(now)
    this.replicationInputRate = new Rate(now)
    this.replicationOutputRate = new Rate(now)
  }

  forCommand(name: string): CommandCounters {
    let counters = this.byCommand.get(name)
    if (!counters) this.byCommand.set(name, (counters = new CommandCounters()))
    return counters
  }

  countError(message: string): void {
    this.errorReplies++
    if (this.errorsByCode.has(TOO_MANY_CODES)) return
    let code = /^([^ ]{1,30}) /.exec(message)?.[1] ?? 'ERR'
    if (this.errorsByCode.size === MAX_ERROR_CODES && !this.errorsByCode.has(code)) {
      this.errorsByCode.clear()
      code = TOO_MANY_CODES
    }
    this.errorsByCode.set(code, (this.errorsByCode.get(code) ?? 0) + 1)
  }
}
