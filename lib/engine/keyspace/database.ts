import type { Counters } from '../../diagnostics/counters'
import { ByteBuffer } from '../../structures/byte-buffer'
import { HashValue } from '../../structures/hash'
import { Multimap } from '../../structures/multimap'
import type { Int64 } from '../../structures/numbers'
import {
  type Collection,
  type CollectionClass,
  isSpent,
  isStringValue,
  type StringValue,
  typeOf,
  type Value,
} from '../../structures/value'
import { type Command, Flag } from '../commands/command'
import { EventClass } from '../config/event-classes'
import { ALL_TARGETS, type Effects } from '../effects'
import { wrongType } from '../errors'
import type { Timeline } from '../time/timeline'
import type { Traits } from '../traits'
import { Contents } from './contents'
import { Entry, Expiry } from './entry'
import { countAccess, type FrequencyHost, tracksFrequency, tracksModification } from './frequency'
import type { Journal } from './journal'
import { classOfEvent, type NotificationHost, notifyKeyspace } from './notifications'

/** Whoever has WATCHed a key. */
export interface Watcher {
  trip(): void
  noteRemoval(db: Database, key: string): void
}

export interface DatabaseHost extends FrequencyHost, NotificationHost {
  readonly now: number
  readonly expiryTime: number
  readonly timeline: Timeline
  readonly keepsExpiredKeys: boolean
  readonly counters: Counters
  readonly effects: Effects
  changes: number
  readonly caller: { readonly leavesKeysUntouched: boolean } | undefined
  readonly dispatcher: { readonly running: { readonly command: Command } | undefined }
  readonly traits: Traits
  readonly pause: { readonly isActive: boolean }
  readonly scheduler: { expect(dueAt: number): void }
  readonly memory: { notePeak(): void }
  readonly tracking: { invalidate(key: string, isByCommand: boolean): void }
  readonly blocking: {
    isAwaited(db: Database, key: string): boolean
    signal(db: Database, key: string): void
    signalAll(db: Database): void
  }
}

/** PFCOUNT is no write, yet it keeps its result in the value. */
const MAY_WRITE = Flag.write | Flag.may_replicate

export function asCollection<T extends Collection>(entry: Entry | undefined, type: CollectionClass<T>): T | undefined {
  if (!entry) return undefined
  if (entry.value instanceof type) return entry.value
  throw wrongType()
}

function asString(entry: Entry | undefined): StringValue | undefined {
  if (!entry) return undefined
  if (isStringValue(entry.value)) return entry.value
  throw wrongType()
}

/** Redis wakes a blocked pop when its key is created. A list or sorted set stored over another type does not. */
function wakesOnlyWhenCreated(value: Value): boolean {
  const type = typeOf(value)
  return type === 'list' || type === 'zset'
}

/**
 * One numbered keyspace, and the one route for writes. A handler looks a value up, alters it, and
 * then calls `changed`, which does all that follows from a write.
 *
 * Every lookup expires a key that is past its TTL, and typed ones throw WRONGTYPE. The `read` forms
 * count a keyspace hit or miss and the `edit` forms do not, which is Redis's distinction too.
 */
export class Database {
  contents = new Contents(0)
  readonly watchers = new Multimap<string, Watcher>()
  /** Hears of each lookup that finds no key. */
  onMiss: ((key: string) => void) | undefined = undefined
  private unfilled: Entry | undefined = undefined
  /** A command that looks a key up and then stores it has used it only once. */
  private lastCounted: Entry | undefined = undefined

  constructor(
    private readonly engine: DatabaseHost,
    readonly index: number,
  ) {}

  get size(): number {
    return this.contents.entries.size
  }

  get nextExpiryAt(): number {
    return Math.min(this.contents.expiries.nextDueAt, this.contents.fieldDeadlines.nextDueAt)
  }

  isExpired(entry: Entry): boolean {
    return entry.expiry !== undefined && entry.expiry.dueAt <= this.engine.expiryTime
  }

  /** Looks a key up without counting it as used. */
  peek(key: string): Entry | undefined {
    const entry = this.contents.entries.get(key)
    if (!entry) return void this.onMiss?.(key)
    // A handler alters a value in place, so the journal must have it before any command that may write does.
    if (this.contents.journal && this.engine.dispatcher.running?.command.has(MAY_WRITE)) this.preserve(entry)
    if (!this.isExpired(entry)) return entry
    if (!this.engine.keepsExpiredKeys) this.expire(entry)
    return undefined
  }

  /** Like `peek`, and counts a hit or miss: for TYPE, TTL, EXISTS and the like. */
  inspect(key: string, announcesMiss = true): Entry | undefined {
    const entry = this.peek(key)
    if (entry) this.engine.counters.keyspaceHits++
    else {
      this.engine.counters.keyspaceMisses++
      if (announcesMiss) this.notify(EventClass.miss, 'keymiss', key)
    }
    return entry
  }

  readEntry(key: string): Entry | undefined {
    return this.use(this.inspect(key))
  }

  editEntry(key: string): Entry | undefined {
    return this.use(this.peek(key))
  }

  read<T extends Collection>(key: string, type: CollectionClass<T>): T | undefined {
    return asCollection(this.readEntry(key), type)
  }

  edit<T extends Collection>(key: string, type: CollectionClass<T>): T | undefined {
    return asCollection(this.editEntry(key), type)
  }

  /** A collection that is created here and still empty when the command ends is dropped again. */
  editOrCreate<T extends Collection>(key: string, type: CollectionClass<T>): T {
    const existing = this.edit(key, type)
    if (existing) return existing
    const created = new type(this.engine.config.values)
    this.unfilled = this.add(key, created)
    return created
  }

  readString(key: string): StringValue | undefined {
    return asString(this.readEntry(key))
  }

  editString(key: string): StringValue | undefined {
    return asString(this.editEntry(key))
  }

  /** The key's string in a form that can be edited in place, created empty if there is none. */
  editBytes(key: string): ByteBuffer {
    const value = this.editString(key)
    if (typeof value === 'object') return value
    const bytes = new ByteBuffer(value)
    this.replace(key, bytes)
    return bytes
  }

  /** Gives the key a value of any type, and keeps its TTL. */
  replace(key: string, value: Value): Entry {
    const entry = this.editEntry(key)
    if (!entry) return this.add(key, value)
    if (!isStringValue(entry.value) && entry.value.outlivesElements) this.engine.blocking.signal(this, key)
    entry.value = value
    entry.integerForm = undefined
    this.track(entry)
    return entry
  }

  /** Like `replace`, for a value that owes nothing to the old one. */
  overwrite(key: string, value: Value): Entry {
    const isHeard =
      this.engine.config.values['notify-keyspace-events'] & (EventClass.overwritten | EventClass.typeChanged)
    const previous = isHeard ? this.peek(key)?.value : undefined
    const entry = this.replace(key, value)
    if (previous !== undefined) this.announceOverwrite(key, previous, value)
    return entry
  }

  /** Publishes the events that only some versions have classes for. After `create`, they follow the command's own. */
  announceOverwrite(key: string, previous: Value, value: Value): void {
    this.notify(EventClass.overwritten, 'overwritten', key)
    if (typeOf(previous) !== typeOf(value)) this.notify(EventClass.typeChanged, 'type_changed', key)
  }

  /** Gives the key a value of any type, with the TTL given or with none. */
  set(key: string, value: Value, expiresAt?: Int64): Entry {
    const entry = this.overwrite(key, value)
    this.setExpiry(entry, expiresAt)
    return entry
  }

  /** Creates a key anew, in place of any that has the name: for COPY, RESTORE and the like. */
  create(key: string, value: Value, expiresAt: Int64 | undefined): Entry {
    const existing = this.peek(key)
    // The name keeps its place, so that a scan which is under way still comes to it.
    if (existing) this.forget(existing)
    const entry = existing ? this.announce(this.insert(key, value)) : this.add(key, value)
    this.setExpiry(entry, expiresAt)
    return entry
  }

  /** Creates a key with the value and TTL of `source`, which the caller then deletes. */
  adopt(key: string, source: Entry): void {
    const entry = this.create(key, source.value, source.expiresAt)
    entry.integerForm = source.integerForm
    if (this.engine.traits.frequencyFollowsValue) entry.frequency = source.frequency
  }

  setExpiry(entry: Entry, at: Int64 | undefined): void {
    if (entry.expiry) this.contents.expiries.remove(entry.expiry)
    entry.expiry = at === undefined ? undefined : new Expiry(entry, at, this.engine.timeline)
    if (!entry.expiry) return
    this.contents.expiries.add(entry.expiry)
    this.engine.scheduler.expect(entry.expiry.dueAt)
  }

  /** Removes a key and reports that as `event`. Returns whether it existed. */
  delete(key: string, event = 'del'): boolean {
    const entry = this.peek(key)
    if (!entry) return false
    this.unlink(entry)
    this.changed(key, event)
    return true
  }

  /** Removes a key without an event, as a module does. The caller then reports the write. */
  deleteUnannounced(key: string): void {
    const entry = this.peek(key)
    if (entry) this.unlink(entry)
  }

  /** Like `delete`, and counts and announces the removal as an expiry. */
  deleteAsExpired(key: string): boolean {
    const entry = this.peek(key)
    if (!entry) return false
    this.unlink(entry)
    this.changed(key, undefined)
    this.engine.counters.expiredKeys++
    this.notify(EventClass.expired, 'expired', key)
    return true
  }

  /** Stores the result of a command such as SINTERSTORE. An empty result removes the destination. */
  store(key: string, result: Collection, event: string): void {
    if (result.size === 0) return void this.delete(key)
    if (this.engine.traits.storesCreateKeyAnew) this.create(key, result, undefined)
    else this.set(key, result)
    this.changed(key, event)
  }

  /**
   * Reports a write: counts `changes` towards the next save, trips WATCH, wakes blocked clients,
   * publishes `event` if there is one, and removes the key if its last element has gone.
   */
  changed(key: string, event: string | undefined, changes = 1): void {
    const entry = this.contents.entries.get(key)
    this.engine.changes += changes
    const watchers = this.watchers.get(key)
    if (watchers) for (const watcher of watchers) watcher.trip()
    this.touch(key, true)
    if (event !== undefined) this.notify(classOfEvent(event, entry && typeOf(entry.value)), event, key)
    if (!entry) return
    if (tracksModification(this.engine)) entry.accessedAt = this.engine.timelineSeconds
    if (!isSpent(entry.value)) return this.track(entry)
    this.unlink(entry)
    this.notify(EventClass.generic, 'del', key)
  }

  /** Reports a write to what a value keeps beside its elements, such as a stream's groups, which Redis hides from WATCH and from blocked clients. */
  changedMetadata(key: string, event: string | undefined, changes = 1): void {
    this.engine.changes += changes
    const value = this.contents.entries.get(key)?.value
    if (event !== undefined) this.notify(classOfEvent(event, value && typeOf(value)), event, key)
    this.measure(key)
  }

  /** Keeps a key as it is for a rollback. A handler calls this only to alter a value in a command that is no write. */
  preserve(entry: Entry): void {
    this.contents.journal?.preserve(entry, this.contents.shift)
  }

  /** Notes a key's size after a change that `changed` is not told of. */
  measure(key: string): void {
    const entry = this.contents.entries.get(key)
    if (entry) this.contents.census.update(entry)
  }

  /** Puts other keys in place of the present ones, which it returns. */
  replaceContents(next: Contents): Contents {
    const previous = this.contents
    this.contents = next
    for (const [key, watchers] of this.watchers.entries()) {
      const arriving = next.entries.get(key)
      for (const watches of watchers) {
        if (arriving && !this.isExpired(arriving)) watches.trip()
        else watches.noteRemoval(this, key)
      }
    }
    this.engine.blocking.signalAll(this)
    this.engine.scheduler.expect(this.nextExpiryAt)
    return previous
  }

  flush(): void {
    if (this.size === 0) return
    this.engine.memory.notePeak()
    this.engine.changes += this.replaceContents(new Contents(this.contents.shift)).entries.size
  }

  /** Brings the dates inside values in line with the timeline. */
  followTimeline(): void {
    const { contents } = this
    const jump = this.engine.timeline.shift - contents.shift
    if (jump === 0) return
    contents.shift += jump
    for (const entry of contents.dated) {
      ;(entry.value as Collection).shiftDates!(jump)
      this.track(entry)
    }
  }

  /** Goes back to `contents` as they were when `journal` was empty. It is no write: nobody is told. */
  undo(contents: Contents, journal: Journal): void {
    this.replaceContents(contents)
    this.followTimeline()
    contents.journal = undefined
    for (const [key, saved] of journal.take(contents.shift)) {
      const present = contents.entries.get(key)
      if (!saved) {
        if (present) this.unlink(present)
        continue
      }
      const { value, integerForm, accessedAt, frequency, expiry } = saved
      const entry = Object.assign(present ?? this.insert(key, value), { value, integerForm, accessedAt, frequency })
      this.setExpiry(entry, expiry?.at)
      this.track(entry)
    }
    contents.journal = journal
  }

  evict(entry: Entry): void {
    this.engine.counters.evictedKeys++
    this.discard(entry, 'evicted')
  }

  expireDue(): void {
    const { expiries, fieldDeadlines } = this.contents
    while (expiries.nextDueAt <= this.engine.now) this.expire(expiries.first!.entry)
    while (fieldDeadlines.nextDueAt <= this.engine.now) this.expireFields(fieldDeadlines.first!.key)
  }

  /** Removes a hash's fields that are past their TTL: all of them, or those among `candidates`. */
  expireFields(key: string, candidates?: readonly string[]): void {
    const entry = this.contents.entries.get(key)
    const hash = entry?.value
    if (!(hash instanceof HashValue) || hash.nextExpiryAt > this.engine.expiryTime) return
    this.preserve(entry!)
    const expired = hash.removeExpired(this.engine.expiryTime, candidates)
    if (expired.length === 0) return
    this.engine.counters.expiredSubkeys += expired.length
    for (const field of expired) this.engine.effects.record(this.index, ['HDEL', key, field], ALL_TARGETS)
    this.changed(key, 'hexpired', 0)
  }

  /** Dispatch calls this after each command, to keep the promise of `editOrCreate`. */
  dropUnfilled(): void {
    this.lastCounted = undefined
    const entry = this.unfilled
    if (!entry) return
    this.unfilled = undefined
    if (isSpent(entry.value) && this.contents.entries.get(entry.key) === entry) this.unlink(entry)
  }

  private use(entry: Entry | undefined): Entry | undefined {
    if (!entry) return undefined
    const { caller, dispatcher } = this.engine
    if (caller?.leavesKeysUntouched && !dispatcher.running?.command.has(Flag.always_touches)) return entry
    if (tracksFrequency(this.engine) && entry !== this.lastCounted) {
      countAccess(this.engine, entry)
      this.lastCounted = entry
    }
    if (!tracksModification(this.engine)) entry.accessedAt = this.engine.timelineSeconds
    return entry
  }

  /** Notes a value's present size and the next expiry among its fields. */
  private track(entry: Entry): void {
    const { census, dated } = this.contents
    census.update(entry)
    if (!isStringValue(entry.value) && entry.value.holdsDates) dated.add(entry)
    else if (dated.size > 0) dated.delete(entry)
    const dueAt = entry.value instanceof HashValue ? entry.value.nextExpiryAt : Infinity
    this.contents.fieldDeadlines.set(entry, dueAt)
    this.engine.scheduler.expect(dueAt)
  }

  private add(key: string, value: Value): Entry {
    const hidden = this.engine.pause.isActive && this.contents.entries.get(key)
    if (hidden) this.expire(hidden)
    this.contents.journal?.noteAbsent(key)
    return this.announce(this.insert(key, value))
  }

  private announce(entry: Entry): Entry {
    this.track(entry)
    if (wakesOnlyWhenCreated(entry.value)) this.engine.blocking.signal(this, entry.key)
    this.notify(EventClass.new, 'new', entry.key)
    return entry
  }

  private insert(key: string, value: Value): Entry {
    const entry = new Entry(key, value, this.engine.timelineSeconds)
    this.contents.entries.set(key, entry)
    return entry
  }

  private unlink(entry: Entry): void {
    this.forget(entry)
    this.contents.entries.delete(entry.key)
  }

  /** Takes an entry out of everything but the table of names. */
  private forget(entry: Entry): void {
    this.preserve(entry)
    if (this.contents.dated.size > 0) this.contents.dated.delete(entry)
    this.setExpiry(entry, undefined)
    this.contents.fieldDeadlines.set(entry, Infinity)
    this.contents.census.remove(entry)
  }

  private expire(entry: Entry): void {
    this.engine.counters.expiredKeys++
    this.discard(entry, 'expired')
  }

  /** Removes a key on the server's own account. */
  private discard(entry: Entry, event: 'expired' | 'evicted'): void {
    this.unlink(entry)
    for (const watches of this.watchers.get(entry.key) ?? []) watches.noteRemoval(this, entry.key)
    this.touch(entry.key, false)
    this.notify(EventClass[event], event, entry.key)
    this.engine.effects.record(this.index, ['DEL', entry.key], ALL_TARGETS)
  }

  private touch(key: string, isByCommand: boolean): void {
    this.engine.tracking.invalidate(key, isByCommand)
    if (!this.engine.blocking.isAwaited(this, key)) return
    const entry = this.contents.entries.get(key)
    if (!entry || !wakesOnlyWhenCreated(entry.value)) this.engine.blocking.signal(this, key)
  }

  private notify(eventClass: number, event: string, key: string): void {
    notifyKeyspace(this.engine, eventClass, event, this.index, key)
  }
}
