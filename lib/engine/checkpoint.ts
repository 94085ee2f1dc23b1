import type { User } from './acl/user'
import type { ConfigState } from './config/config'
import type { Engine } from './engine'
import type { FeatureState, Restart } from './features'
import type { Contents } from './keyspace/contents'
import { Journal } from './keyspace/journal'
import { startOver } from './reset'
import type { ClockSetting } from './time/clock'

interface SavedDatabase {
  readonly contents: Contents
  readonly journal: Journal
  /** That of the checkpoint before this one. */
  readonly outerJournal: Journal | undefined
}

/**
 * An engine's data, settings, users and time, to go back to any number of times. Taking one copies no key.
 * Checkpoints nest: one is restored and released before the one that was taken before it is restored.
 */
export class Checkpoint {
  private readonly databases: readonly SavedDatabase[]
  private readonly config: ConfigState
  private readonly users: readonly User[]
  private readonly clock: ClockSetting
  private readonly timelineNow: number
  private readonly expiresActively: boolean
  private readonly isStopped: boolean
  private readonly features: ReadonlyMap<FeatureState, Restart | undefined>

  constructor(private readonly engine: Engine) {
    engine.catchUp()
    this.databases = engine.databases.map(({ contents }) => {
      const outerJournal = contents.journal
      return { contents, outerJournal, journal: (contents.journal = new Journal(engine.config.values)) }
    })
    this.config = engine.config.state
    this.users = engine.acl.list()
    this.clock = engine.clock.setting
    this.timelineNow = engine.now - engine.timeline.shift
    this.expiresActively = engine.scheduler.expiresActively
    this.isStopped = engine.isStopped
    this.features = new Map(engine.features.started.map((state) => [state, state.save?.()]))
  }

  /**
   * Each key gets back the TTL that it had left, and replicas and the append-only log hear nothing of it.
   * Returns the last step, which links the server to others again, and so comes after theirs have gone back too.
   */
  restore(peers: readonly object[]): () => void {
    const { engine } = this
    const restarts = engine.features.started.map((state) => this.features.get(state) ?? state.reset)
    for (const restart of restarts) restart?.begin?.(peers)
    engine.clock.restore(this.clock)
    engine.scheduler.setActiveExpiry(this.expiresActively)
    startOver(engine, () => {
      engine.config.restore(this.config)
      engine.acl.restore(this.users)
      engine.timeline.shift = engine.now - this.timelineNow
      this.databases.forEach(({ contents, journal }, index) => engine.databases[index].undo(contents, journal))
      engine.scheduler.expect(-Infinity)
      engine.tracking.invalidateAll()
    })
    return () => {
      engine.isStopped = this.isStopped
      for (const restart of restarts) restart?.finish?.()
      if (this.isStopped) engine.stop()
    }
  }

  release(): void {
    for (const { contents, outerJournal } of this.databases) contents.journal = outerJournal
  }
}
