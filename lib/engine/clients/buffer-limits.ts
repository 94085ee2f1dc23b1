import type { Config } from '../config/config'
import type { Alarm, Scheduler } from '../time/scheduler'
import type { Transaction } from './transaction'

/** The size of Redis's buffer for replies, with which every client starts. It counts towards no limit. */
export const REPLY_BUFFER_BYTES = 16384
const UNAUTHENTICATED_INPUT_BYTES = 2 ** 20
const UNAUTHENTICATED_OUTPUT_BYTES = 1024

/** The client, as far as its limits depend on it. */
export interface Limited {
  readonly needsAuthentication: boolean
  readonly isReplicaLink: boolean
  readonly subscriptions: object | undefined
  readonly transaction: Transaction | undefined
}

export interface LimitsHost {
  readonly config: Config
  readonly scheduler: Scheduler
  readonly now: number
  readonly timelineSeconds: number
}

/** Holds one network client to `client-query-buffer-limit` and `client-output-buffer-limit`. */
export class BufferLimits {
  private softLimitReachedAt: number | undefined = undefined
  private nextCheck: Alarm | undefined = undefined
  /** How much of a transaction has been measured, so that each command is added once. */
  private measured: { readonly transaction: Transaction; commands: number; bytes: number } | undefined = undefined

  /** `checkAgain` is called each second while the client is over its soft limit, for it may get no more output. */
  constructor(
    private readonly engine: LimitsHost,
    private readonly client: Limited,
    private readonly checkAgain: () => void,
  ) {}

  /** Commands queued by MULTI count as input too. */
  refusesInput(unparsedBytes: number): boolean {
    const { engine } = this
    const { needsAuthentication } = this.client
    const limit = needsAuthentication ? UNAUTHENTICATED_INPUT_BYTES : engine.config.values['client-query-buffer-limit']
    return unparsedBytes + this.queuedBytes() > limit
  }

  /** Call it whenever output is added: that is how it times the soft limit. */
  refusesOutput(unsentBytes: number): boolean {
    const { engine } = this
    const { subscriptions, isReplicaLink, needsAuthentication } = this.client
    const limits = engine.config.values['client-output-buffer-limit']
    const { hard, soft, softSeconds } = isReplicaLink ? limits.slave : subscriptions ? limits.pubsub : limits.normal
    const bytes = unsentBytes - REPLY_BUFFER_BYTES
    if (needsAuthentication && bytes > UNAUTHENTICATED_OUTPUT_BYTES) return true
    if (hard > 0 && bytes >= hard) return true
    if (soft === 0 || bytes < soft) {
      this.softLimitReachedAt = undefined
      return false
    }
    this.softLimitReachedAt ??= engine.timelineSeconds
    this.nextCheck ??= engine.scheduler.setBackgroundAlarm(engine.now + 1000, () => {
      this.nextCheck = undefined
      this.checkAgain()
    })
    return engine.timelineSeconds - this.softLimitReachedAt > softSeconds
  }

  private queuedBytes(): number {
    const { transaction } = this.client
    if (this.measured?.transaction !== transaction)
      this.measured = transaction && { transaction, commands: 0, bytes: 0 }
    const { measured } = this
    if (!measured) return 0
    const { queue } = measured.transaction
    for (; measured.commands < queue.length; measured.commands++) {
      for (const word of queue[measured.commands].argv) measured.bytes += word.length
    }
    return measured.bytes
  }
}
