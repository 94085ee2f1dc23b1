import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Uses } from '../../engine/handlers'
import { LogLevel } from '../../engine/log'
import type { Alarm } from '../../engine/time/scheduler'
import { removeTemporaries, writeAtomically } from '../../files/atomic-write'
import { toText } from '../../protocol/bytes'
import { realMilliseconds } from '../../runtime/real-time'
import { fromRdb, toRdbFile } from './dataset'
import { loadFile } from './files'
import type { Needs } from './needs'

const CHECK_EVERY_MS = 1000
const RETRY_AFTER_MS = 5000

/** The RDB file: SAVE, BGSAVE and the save points. */
export class Snapshots {
  /** On the server's clock. */
  lastSavedAt: number
  saves = 0
  hasFailed = false
  lastSeconds = -1
  private changesAtSave: number
  private nextCheck: Alarm | undefined = undefined

  constructor(
    private readonly engine: Uses<Needs>,
    /** The data directory. Without one, a save counts as made and touches no file. */
    private readonly folder: () => string | undefined,
  ) {
    this.lastSavedAt = engine.freshAt.time
    this.changesAtSave = engine.freshAt.changes
  }

  get unsavedChanges(): number {
    return this.engine.changes - this.changesAtSave
  }

  get hasSavePoints(): boolean {
    return this.engine.config.values.save.length > 0
  }

  /** Loads the file, if there is one. Throws UnreadableFile. */
  load(): void {
    const path = this.path
    if (path && existsSync(path)) loadFile(path, (bytes) => fromRdb(this.engine, bytes))
  }

  removeTemporaries(): void {
    const { path } = this
    if (path) removeTemporaries(dirname(path), (name) => name === basename(path))
  }

  /** Returns whether it worked. If not, the cause is logged and the last file is still whole. */
  save(): boolean {
    const { engine, path } = this
    const startedAt = realMilliseconds()
    try {
      if (path)
        writeAtomically(
          path,
          engine.observers.timed('fork', () => toRdbFile(engine)),
        )
    } catch (thrown) {
      engine.log(LogLevel.warning, `Could not save ${path}: ${(thrown as Error).message}`)
      return false
    }
    this.lastSeconds = Math.round((realMilliseconds() - startedAt) / 1000)
    this.saves++
    this.markSaved()
    return true
  }

  /** Node cannot fork, so this too is done before it returns. Unlike after SAVE, a failure can stop writes. */
  saveInBackground(): void {
    this.hasFailed = !this.save()
    this.watch()
  }

  markSaved(): void {
    this.hasFailed = false
    this.changesAtSave = this.engine.changes
    this.lastSavedAt = this.engine.now
  }

  /** Keeps an eye on the save points for as long as there is something to save. */
  readonly watch = (): void => {
    if (this.nextCheck || !this.hasSavePoints || (this.unsavedChanges === 0 && !this.hasFailed)) return
    const { engine } = this
    const dueAt = engine.clock.now() + (this.hasFailed ? RETRY_AFTER_MS : CHECK_EVERY_MS)
    this.nextCheck = engine.scheduler.setBackgroundAlarm(dueAt, () => {
      this.nextCheck = undefined
      const elapsed = (engine.clock.now() - this.lastSavedAt) / 1000
      const isDue = engine.config.values.save.some(
        ([seconds, changes]) => elapsed > seconds && this.unsavedChanges >= changes,
      )
      if (isDue || this.hasFailed) this.saveInBackground()
      else this.watch()
    })
  }

  private get path(): string | undefined {
    const folder = this.folder()
    return folder && join(folder, toText(this.engine.config.values.dbfilename))
  }
}
