/** What one command has cost since the counters were last reset. */
export class CommandCounters {
  calls = 0
  microseconds = 0
  /** Refused before running. */
  rejected = 0
  /** Ran, and answered with an error. */
  failed = 0
}

/** The running totals behind INFO. CONFIG RESETSTAT replaces the whole object. */
export class Counters {
  connectionsReceived = 0
  commandsProcessed = 0
  inputBytes = 0
  outputBytes = 0
  keyspaceHits = 0
  keyspaceMisses = 0
  expiredKeys = 0
  expiredSubkeys = 0
  evictedScripts = 0
  errorReplies = 0
  readonly errorsByCode = new Map<string, number>()
  readonly byCommand = new Map<string, CommandCounters>()

  forCommand(name: string): CommandCounters {
    let counters = this.byCommand.get(name)
    if (!counters) this.byCommand.set(name, (counters = new CommandCounters()))
    return counters
  }

  countError(message: string): void {
    this.errorReplies++
    const code = /^(\S{1,31}) /.exec(message)?.[1] ?? 'ERR'
    this.errorsByCode.set(code, (this.errorsByCode.get(code) ?? 0) + 1)
  }
}
