/** Where an effect goes, as bits. */
export const Target = { aof: 1, replicas: 2 } as const
export const ALL_TARGETS = Target.aof | Target.replicas

export interface Effect {
  readonly targets: number
  readonly db: number
  readonly argv: readonly string[]
}

/** Gets the effects of one command, transaction or script together. They must be applied all or not at all. */
export type EffectSink = (effects: readonly Effect[]) => void

/** The stream of writes, in a form that gives the same result wherever and whenever it is replayed. */
export class Effects {
  readonly sinks = new Set<EffectSink>()
  /** Where the effects that are recorded now go. Only a script narrows it, and never for an expiry. */
  targets: number = ALL_TARGETS
  private pending: Effect[] = []

  record(db: number, argv: readonly string[], targets = this.targets): void {
    if (this.sinks.size > 0) this.pending.push({ targets, db, argv })
  }

  flush(): void {
    if (this.pending.length === 0) return
    const { pending } = this
    this.pending = []
    for (const sink of this.sinks) sink(pending)
  }
}

/** Turns effects into the commands of one log or replication link, with SELECT and MULTI where they are needed. */
export class EffectStream {
  private selected = -1

  constructor(private readonly target: number) {}

  commandsFor(effects: readonly Effect[]): (readonly string[])[] {
    const wanted = effects.filter(({ targets }) => targets & this.target)
    const commands: (readonly string[])[] = wanted.length > 1 ? [['MULTI']] : []
    for (const { db, argv } of wanted) {
      if (db !== this.selected) commands.push(['SELECT', String((this.selected = db))])
      commands.push(argv)
    }
    if (wanted.length > 1) commands.push(['EXEC'])
    return commands
  }
}
