import type { Denial } from './permissions'

export interface Incident {
  readonly reason: Denial['reason'] | 'auth'
  readonly context: 'toplevel' | 'multi' | 'lua'
  readonly object: string
  readonly username: string
  readonly clientInfo: string
}

export interface LogEntry extends Incident {
  readonly id: number
  readonly count: number
  readonly createdAt: number
  readonly updatedAt: number
}

/** An incident is counted with a like one that is among the newest entries and recent enough. */
const GROUPING = { entries: 10, milliseconds: 60_000 }
const IDENTITY = ['reason', 'context', 'object', 'username'] as const

export class AclLog {
  /** Newest first. */
  entries: LogEntry[] = []
  /** For INFO. Neither ACL LOG RESET nor CONFIG RESETSTAT clears them. */
  readonly totals = { auth: 0, command: 0, key: 0, channel: 0, database: 0 }
  private nextId = 0

  add(incident: Incident, now: number, maxLength: number): void {
    const { entries } = this
    this.totals[incident.reason]++
    if (maxLength > 0) {
      const at = entries
        .slice(0, GROUPING.entries)
        .findIndex(
          (entry) =>
            Math.abs(now - entry.updatedAt) <= GROUPING.milliseconds &&
            IDENTITY.every((field) => entry[field] === incident[field]),
        )
      const earlier = at < 0 ? { id: this.nextId++, count: 0, createdAt: now } : entries.splice(at, 1)[0]
      entries.unshift({ ...earlier, ...incident, count: earlier.count + 1, updatedAt: now })
    }
    entries.length = Math.min(entries.length, maxLength)
  }
}
