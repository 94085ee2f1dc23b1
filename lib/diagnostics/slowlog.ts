export interface SlowlogEntry {
  readonly id: number
  /** In seconds since the epoch. */
  readonly time: number
  /** Microseconds or, in a log of large requests or replies, bytes. */
  readonly amount: number
  readonly argv: readonly string[]
  readonly clientAddress: string
  readonly clientName: string
}

const MAX_ARGUMENTS = 32
const MAX_ARGUMENT_BYTES = 128

function shortened(argv: readonly string[]): string[] {
  const kept = argv.length > MAX_ARGUMENTS ? argv.slice(0, MAX_ARGUMENTS - 1) : argv
  const words = kept.map((word) => {
    if (word.length <= MAX_ARGUMENT_BYTES) return word
    // Copied, since a slice would keep the whole argument in memory.
    const start = [...word.slice(0, MAX_ARGUMENT_BYTES)].join('')
    return `${start}... (${word.length - MAX_ARGUMENT_BYTES} more bytes)`
  })
  return kept === argv ? words : [...words, `... (${argv.length - kept.length} more arguments)`]
}

export class Slowlog {
  /** The oldest first. */
  private entries: SlowlogEntry[] = []
  private nextId = 0

  get length(): number {
    return this.entries.length
  }

  add(entry: Omit<SlowlogEntry, 'id'>, maxLength: number): void {
    this.entries.push({ ...entry, id: this.nextId++, argv: shortened(entry.argv) })
    this.trim(maxLength)
  }

  trim(maxLength: number): void {
    if (this.length > maxLength) this.entries.splice(0, this.length - maxLength)
  }

  newest(count: number): SlowlogEntry[] {
    return this.entries.slice(Math.max(this.length - count, 0)).reverse()
  }
}
