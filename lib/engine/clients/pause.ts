import { Flag } from '../commands/command'
import type { Alarm, Scheduler } from '../time/scheduler'
import type { Client } from './client'

export type PauseMode = 'write' | 'all'

/** CLIENT PAUSE. While it lasts, commands wait unanswered, and nothing is removed by expiry or eviction. */
export class Pause {
  /** The clients whose next command waits for the pause to end, in order of arrival. */
  readonly postponed = new Set<Client>()
  private mode: PauseMode = 'write'
  private ending: Alarm | undefined = undefined

  constructor(private readonly scheduler: Scheduler) {}

  get isActive(): boolean {
    return this.ending !== undefined
  }

  get current(): { mode: PauseMode; endsAt: number } | undefined {
    return this.ending && { mode: this.mode, endsAt: this.ending.dueAt }
  }

  /** Overlapping pauses merge into one, with the stricter mode and the later end. */
  start(mode: PauseMode, endsAt: number): void {
    const { scheduler } = this
    if (mode === 'all') this.mode = mode
    if (this.ending) {
      if (this.ending.dueAt >= endsAt) return
      scheduler.cancel(this.ending)
    }
    this.ending = scheduler.setAlarm(endsAt, () => this.reset())
  }

  /** Whether a command that has just arrived, and has these flags, must wait. */
  holds(client: Client, flags: number): boolean {
    if (!this.ending || client.isReplicaLink) return false
    return this.mode === 'all' || (flags & (Flag.write | Flag.may_replicate)) !== 0
  }

  postpone(client: Client, argv: readonly string[]): void {
    this.postponed.add(client)
    client.connection!.postpone(argv)
  }

  /** Ends any pause. The postponed commands run after the present unit of work. */
  reset(): void {
    if (!this.ending) return
    const { scheduler } = this
    scheduler.cancel(this.ending)
    scheduler.expect(-Infinity)
    this.ending = undefined
    this.mode = 'write'
    const waiting = [...this.postponed]
    this.postponed.clear()
    for (const client of waiting) client.connection?.resume()
  }
}
