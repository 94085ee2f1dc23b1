import type { FeatureState, Restart } from '../../engine/features'
import type { Uses } from '../../engine/handlers'
import type { Disk } from '../../engine/roles'
import { persistence } from '.'
import { AppendLog } from './aof/append-log'
import type { Needs } from './needs'
import { Snapshots } from './snapshots'

const SNAPSHOT_FAILURE =
  "MISCONF Redis is configured to save RDB snapshots, but it's currently unable to persist to disk. Commands that may modify the data set are disabled, because this instance is configured to report errors during writes if RDB snapshotting fails (stop-writes-on-bgsave-error option). Please check the Redis logs for details about the RDB error."

/** A server's files. It has none until it is given a `dir`. */
export class Persistence implements Disk, FeatureState {
  readonly reset: Restart = { finish: () => this.folder === undefined && this.snapshots.markSaved() }
  readonly snapshots: Snapshots
  private appendLog: AppendLog | undefined = undefined

  constructor(private readonly engine: Uses<Needs>) {
    engine.disk = this
    this.snapshots = new Snapshots(engine, () => this.folder)
    for (const name of ['dir', 'save', 'appendonly'] as const) engine.config.onChange(name, () => this.followConfig())
  }

  get folder(): string | undefined {
    return this.engine.config.values.dir || undefined
  }

  /** A log that is being appended to stays where it is when `dir` changes. */
  get log(): AppendLog | undefined {
    const { folder, appendLog } = this
    if (folder === undefined) return undefined
    if (appendLog && (appendLog.dataFolder === folder || appendLog.isAppending)) return appendLog
    appendLog?.retire()
    return (this.appendLog = new AppendLog(this.engine, folder))
  }

  get writeRefusal(): string | undefined {
    const { snapshots } = this
    const stopsWrites =
      snapshots.hasFailed && snapshots.hasSavePoints && this.engine.config.values['stop-writes-on-bgsave-error']
    if (stopsWrites) return SNAPSHOT_FAILURE
    const failure = this.appendLog?.writeFailure
    return failure && `MISCONF Errors writing to the AOF file: ${failure}`
  }

  commit(): void {
    this.appendLog?.commit()
  }

  /** Loads what the files hold, and keeps them from then on. Throws if one is unreadable, or the log cannot be written. */
  open(): void {
    if (this.folder === undefined) return
    this.engine.atomically(() => {
      // Redis starts empty where the log is on but missing, and later saves that over the snapshot.
      if (!(this.engine.config.values.appendonly && this.log!.load())) this.snapshots.load()
      this.snapshots.markSaved()
    })
    const log = this.log!
    this.snapshots.removeTemporaries()
    log.removeTemporaries()
    this.followConfig()
    this.commit()
    if (this.engine.config.values.appendonly && !log.isAppending) {
      log.retire()
      throw new Error(`Cannot start the append-only log in ${this.folder}: ${log.writeFailure}`)
    }
  }

  /** Brings the files up to date before the server ends. Returns whether that worked. */
  saveAll(savesSnapshot = this.snapshots.hasSavePoints): boolean {
    const isLogWhole = this.appendLog?.sync() ?? true
    return (!savesSnapshot || this.engine.atomically(() => this.snapshots.save())) && isLogWhole
  }

  private followConfig(): void {
    const log = (this.engine.config.values.appendonly && this.log) || this.appendLog
    log?.followConfig()
    const { sinks } = this.engine.effects
    if (this.folder === undefined || !this.snapshots.hasSavePoints) return void sinks.delete(this.snapshots.watch)
    sinks.add(this.snapshots.watch)
    this.snapshots.watch()
  }
}

export function persistenceOf(engine: Uses<'features'>): Persistence {
  return engine.features.use(persistence)
}
