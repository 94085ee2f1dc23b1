import {
  closeSync,
  existsSync,
  fdatasyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { type EffectSink, EffectStream, Target } from '../../../engine/effects'
import type { Uses } from '../../../engine/handlers'
import { LogLevel } from '../../../engine/log'
import { removeTemporaries, syncFolder, writeAtomically } from '../../../files/atomic-write'
import { toText } from '../../../protocol/bytes'
import { ReplyWriter } from '../../../protocol/reply-writer'
import { CorruptData } from '../../../rdb/format'
import { onMicrotask, realMilliseconds, realTimers } from '../../../runtime/real-time'
import { toRdbFile } from '../dataset'
import { describeFailure, loadFile } from '../files'
import type { Needs } from '../needs'
import { formatManifest, parseManifest, type Part } from './manifest'
import { replay } from './replay'

const TICK_MS = 1000
const RETRY_REWRITE_AFTER_MS = 60_000

/**
 * The append-only log, in the layout of Redis 7 and later: a manifest that lists a base and the
 * increments after it. A file is listed only once it is on disk, so a crash at any point leaves a whole log.
 * An earlier version has one file, which a rewrite replaces atomically.
 */
export class AppendLog {
  /** Why the last write failed, until one succeeds. */
  writeFailure: string | undefined = undefined
  /** Since the last that worked. */
  failedRewrites = 0
  isRewriteDue = false
  rewrites = 0
  lastRewriteSeconds = -1
  /** Of all the parts: now, and just after the last rewrite or load. */
  size = 0
  baseSize = 0

  private readonly folder: string
  private readonly prefix: string
  private file: { readonly descriptor: number; size: number } | undefined = undefined
  private stream = new EffectStream(Target.aof)
  private readonly unwritten = new ReplyWriter()
  private refused: Buffer[] = []
  private isUnsynced = false
  private noAutomaticRewriteUntil = 0
  private tick: NodeJS.Timeout | undefined = undefined

  constructor(
    private readonly engine: Uses<Needs>,
    readonly dataFolder: string,
  ) {
    this.folder = join(dataFolder, toText(engine.config.values.appenddirname))
    this.prefix = toText(engine.config.values.appendfilename)
  }

  /** What waits to be written: the present unit's commands, and any that the disk has refused. */
  get bufferedBytes(): number {
    return this.refused.reduce((sum, chunk) => sum + chunk.length, this.unwritten.length)
  }

  get isAppending(): boolean {
    return this.file !== undefined
  }

  private get manifestPath(): string {
    return join(this.folder, `${this.prefix}.manifest`)
  }

  /** Before Redis 7 the log was this one file. */
  private get singleFilePath(): string {
    return join(this.dataFolder, this.prefix)
  }

  private get isWanted(): boolean {
    const { appendonly, dir } = this.engine.config.values
    return appendonly && dir !== ''
  }

  /** Replays the log, and returns whether there is one. Throws UnreadableFile. */
  load(): boolean {
    if (this.engine.traits.logsToOneFile) return this.loadSingleFile()
    const parts = this.listedParts().filter(({ type }) => type !== 'h')
    const paths = parts.sort((a, b) => a.type.localeCompare(b.type)).map(({ name }) => join(this.folder, name))
    // A single file is left in place, and the new layout starts from its data.
    if (paths.length === 0 && existsSync(this.singleFilePath)) paths.push(this.singleFilePath)
    for (const path of paths) this.loadPart(path, path === paths.at(-1))
    if (parts.at(-1)?.type === 'i') {
      this.size = this.baseSize = paths.reduce((sum, path) => sum + statSync(path).size, 0)
      this.appendTo(paths.at(-1)!)
    }
    return paths.length > 0
  }

  /** Starts or stops appending, as `appendonly` now says. */
  followConfig(): void {
    if (!this.isWanted) this.close()
    else if (!this.file) this.scheduleRewrite()
  }

  /** The rewrite waits for the end of the running unit, so that a base never holds half a transaction. */
  scheduleRewrite(): void {
    this.isRewriteDue = true
    onMicrotask(this.commit)
  }

  /** Hands what has been recorded to the disk. No reply leaves before this has run. */
  readonly commit = (): void => {
    if (this.unwritten.length > 0) this.write()
    if (this.isRewriteDue && !this.engine.isInUnit) this.rewrite()
  }

  /** Returns whether everything is on the disk. */
  sync(): boolean {
    if (this.unwritten.length > 0 || this.refused.length > 0) this.write()
    try {
      if (this.file && this.isUnsynced) fdatasyncSync(this.file.descriptor)
      this.isUnsynced = false
      if (this.file && this.refused.length === 0) this.writeFailure = undefined
    } catch (thrown) {
      this.fail(thrown)
    }
    return this.writeFailure === undefined
  }

  close(): void {
    this.sync()
    if (this.file) closeSync(this.file.descriptor)
    this.engine.effects.sinks.delete(this.record)
    this.file = this.writeFailure = undefined
    this.refused = []
  }

  removeTemporaries(): void {
    if (this.engine.traits.logsToOneFile) removeTemporaries(this.dataFolder, (name) => name === this.prefix)
    else removeTemporaries(this.folder, (name) => name.startsWith(`${this.prefix}.`))
  }

  /** Calls off the retries of a log that is no longer in use. */
  retire(): void {
    this.isRewriteDue = false
    realTimers.clearTimeout(this.tick)
  }

  private readonly record: EffectSink = (effects) => {
    if (this.unwritten.length === 0) onMicrotask(this.commit)
    for (const argv of this.stream.commandsFor(effects)) this.unwritten.write(argv, 2)
  }

  private listedParts(): Part[] {
    return existsSync(this.manifestPath) ? loadFile(this.manifestPath, parseManifest) : []
  }

  private loadSingleFile(): boolean {
    // Its single file, if there is one, may be older than that log.
    if (existsSync(this.manifestPath)) {
      loadFile(this.manifestPath, () => {
        throw new CorruptData("it lists a log of Redis 7 or later. Choose such a version with 'version' or --version")
      })
    }
    if (!existsSync(this.singleFilePath)) return false
    this.loadPart(this.singleFilePath, true)
    this.appendTo(this.singleFilePath)
    this.size = this.baseSize = this.file!.size
    return true
  }

  private loadPart(path: string, isLast: boolean): void {
    const { engine } = this
    loadFile(path, (bytes) => {
      const whole = replay(engine, bytes)
      if (whole === bytes.length) return
      if (!isLast || !engine.config.values['aof-load-truncated'])
        throw new CorruptData(`it is cut off after byte ${whole}`)
      engine.log(
        LogLevel.warning,
        `${path} was cut off. Its last ${bytes.length - whole} bytes, an unfinished write, are dropped.`,
      )
      truncateSync(path, whole)
    })
  }

  private appendTo(path: string): void {
    this.file = { descriptor: openSync(path, 'a'), size: statSync(path).size }
    this.stream = new EffectStream(Target.aof)
    this.engine.effects.sinks.add(this.record)
  }

  private write(): void {
    const { engine } = this
    const file = this.file!
    const { appendfsync } = engine.config.values
    const isAwaitingReplies = this.unwritten.length > 0
    const chunks = (this.refused = [...this.refused, ...this.unwritten.take()])
    try {
      // An earlier attempt may have left part of a command behind.
      if (this.writeFailure) ftruncateSync(file.descriptor, file.size)
      engine.observers.timed('aof-write', () => chunks.forEach((chunk) => writeFileSync(file.descriptor, chunk)))
      if (appendfsync === 'always') engine.observers.timed('aof-fsync-always', () => fdatasyncSync(file.descriptor))
    } catch (thrown) {
      this.fail(thrown)
      // Redis exits here, so that no client hears that its write is safe.
      if (appendfsync === 'always' && isAwaitingReplies) engine.dropConnections()
      return
    }
    const written = chunks.reduce((sum, chunk) => sum + chunk.length, 0)
    file.size += written
    this.size += written
    this.refused = []
    this.writeFailure = undefined
    this.isUnsynced = appendfsync !== 'always'
    if (appendfsync === 'everysec') this.syncSoon()

    const { 'auto-aof-rewrite-percentage': growth, 'auto-aof-rewrite-min-size': minimum } = engine.config.values
    const hasOutgrown = growth > 0 && this.size > minimum && this.size >= this.baseSize * (1 + growth / 100)
    if (hasOutgrown && realMilliseconds() >= this.noAutomaticRewriteUntil) this.isRewriteDue = true
  }

  private fail(thrown: unknown): void {
    if (!this.writeFailure)
      this.engine.log(LogLevel.warning, `Could not write to ${this.folder}: ${(thrown as Error).message}`)
    this.writeFailure = describeFailure(thrown)
    this.syncSoon()
  }

  private syncSoon(): void {
    this.tick ??= realTimers
      .setTimeout(() => {
        this.tick = undefined
        this.sync()
        if (this.isWanted && !this.file) this.scheduleRewrite()
      }, TICK_MS)
      .unref()
  }

  /** A name that no data is under. Where the manifest has gone missing, any file may hold some. */
  private nextPart(listed: readonly Part[], type: 'b' | 'i'): Part {
    const last = listed.findLast((part) => part.type === type)?.sequence ?? 0
    for (let sequence = last + 1; ; sequence++) {
      const name = `${this.prefix}.${sequence}.${type === 'b' ? 'base.rdb' : 'incr.aof'}`
      const isTaken =
        listed.length > 0 ? listed.some((part) => part.name === name) : existsSync(join(this.folder, name))
      if (!isTaken) return { name, sequence, type }
    }
  }

  /** The file whose mode a new part takes. */
  private predecessorOf({ type }: Part, old: readonly Part[]): string {
    const part = old.findLast((each) => each.type === type) ?? old.findLast((each) => each.type !== 'h')
    return part ? join(this.folder, part.name) : this.singleFilePath
  }

  /** Writes the parts, and stops appending to the old ones. Those stay listed as history, so a crash strands none. */
  private switchTo(base: Part, increment: Part, contents: Buffer, old: readonly Part[]): void {
    try {
      writeAtomically(join(this.folder, base.name), contents, this.predecessorOf(base, old))
      writeAtomically(join(this.folder, increment.name), '', this.predecessorOf(increment, old))
      const manifest = formatManifest([base, ...old.map((part): Part => ({ ...part, type: 'h' })), increment])
      this.engine.observers.timed('aof-rename', () => writeAtomically(this.manifestPath, manifest))
    } finally {
      // An error can come after the manifest has been replaced, so only the disk can say which log counts.
      if (this.listedParts().some(({ name }) => name === base.name)) {
        this.refused = []
        this.close()
      } else this.remove([base, increment])
    }
  }

  private remove(parts: readonly Part[]): void {
    for (const { name } of parts) rmSync(join(this.folder, name), { force: true })
  }

  private replaceParts(contents: Buffer): void {
    const old = this.listedParts()
    const [base, increment] = [this.nextPart(old, 'b'), this.nextPart(old, 'i')]
    if (mkdirSync(this.folder, { recursive: true })) syncFolder(this.dataFolder)
    this.removeTemporaries()
    this.switchTo(base, increment, contents, old)
    if (this.isWanted) this.appendTo(join(this.folder, increment.name))
    this.size = this.baseSize = contents.length
    this.remove(old)
    if (old.length > 0) writeAtomically(this.manifestPath, formatManifest([base, increment]))
  }

  private replaceSingleFile(contents: Buffer): void {
    const path = this.singleFilePath
    const identity = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.ino
    const before = identity()
    this.removeTemporaries()
    try {
      writeAtomically(path, contents)
    } finally {
      // An error can come after the file has been replaced, and the old one must then take no more writes.
      if (identity() !== before) {
        this.refused = []
        this.close()
      }
    }
    if (this.isWanted) this.appendTo(path)
    this.size = this.baseSize = contents.length
  }

  /** Starts the log afresh from the data as it stands. */
  private rewrite(): void {
    const { engine } = this
    const startedAt = realMilliseconds()
    this.isRewriteDue = false
    try {
      const contents = engine.observers.timed('fork', () => toRdbFile(engine, true))
      if (engine.traits.logsToOneFile) this.replaceSingleFile(contents)
      else this.replaceParts(contents)
    } catch (thrown) {
      engine.log(LogLevel.warning, `Could not rewrite ${this.folder}: ${(thrown as Error).message}`)
      this.failedRewrites++
      this.noAutomaticRewriteUntil = realMilliseconds() + RETRY_REWRITE_AFTER_MS
      if (this.isWanted && !this.file) this.fail(thrown)
      return
    }
    this.failedRewrites = 0
    this.writeFailure = undefined
    this.rewrites++
    this.lastRewriteSeconds = Math.round((realMilliseconds() - startedAt) / 1000)
  }
}
