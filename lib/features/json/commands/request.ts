import { isUtf8 } from 'node:buffer'
import { reserveElements } from '../../../engine/dispatch/heap-admission'
import { unsupported, wrongArity } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Entry } from '../../../engine/keyspace/entry'
import { toBuffer } from '../../../protocol/bytes'
import { CommandError, type Reply } from '../../../protocol/reply'
import { parseInt64 } from '../../../structures/numbers'
import { MAX_DOCUMENT_BYTES, type Reserve } from '../limits'
import { Path } from '../path/path'
import { type Match, placeOf, select } from '../path/select'
import { parseJson } from '../text/parse'
import { COMPACT, type Layout, toJsonText } from '../text/write'
import type { Place } from '../value/changes'
import { JsonDocument } from '../value/document'
import { bytesOf, type Json } from '../value/json'
import { notADocument } from './errors'

/** About what one step to a change takes in the heap: in its place, and in what is copied on the way. */
const STEP_BYTES = 64

function rootOf(entry: Entry | undefined): Json | undefined {
  if (!entry) return undefined
  if (entry.value instanceof JsonDocument) return entry.value.root
  throw notADocument()
}

/** One JSON command as it runs: its arguments, read by the module's rules, and its way to documents. */
export class Request {
  readonly reserve: Reserve = (bytes) => reserveElements(this.call, 1, bytes)

  constructor(readonly call: Call) {}

  get isResp3(): boolean {
    return this.call.client.protocol === 3
  }

  /** The module counts arguments itself, and quotes the command's name as it was sent. */
  needs(count: number): void {
    if (this.call.remaining < count) throw wrongArity(this.call.argv[0])
  }

  end(): void {
    if (this.call.hasMore) throw wrongArity(this.call.argv[0])
  }

  next(): string {
    this.needs(1)
    return this.call.next()
  }

  text(): string {
    const bytes = this.next()
    if (Buffer.byteLength(bytes) === bytes.length || isUtf8(toBuffer(bytes))) return bytes
    throw new CommandError("Couldn't parse as UTF-8 string")
  }

  integer(): number {
    const value = parseInt64(this.next())
    if (value === undefined) throw new CommandError("Couldn't parse as integer")
    return Number(value)
  }

  path(): Path {
    return new Path(this.text())
  }

  pathOrRoot(): Path {
    return this.call.hasMore ? this.path() : new Path('.')
  }

  /** A value to be stored. */
  parse(text: string): Json {
    return parseJson(text, { ignoresRest: true, reserve: this.reserve })
  }

  /** A value to calculate with or look for. */
  parseOperand(text: string): Json {
    return parseJson(text, { reserve: this.reserve })
  }

  format(value: Json, layout: Layout = COMPACT): string {
    return toJsonText(value, layout, this.reserve)
  }

  select(root: Json, path: Path): Match[] {
    return select(root, path.selectors, this.reserve)
  }

  values(root: Json, path: Path): Json[] {
    return this.select(root, path).map(({ value }) => value)
  }

  /** For matches that are about to be changed. */
  placesOf(matches: readonly Match[]): Place[] {
    return matches.map((match) => {
      const place = placeOf(match)
      this.reserve(place.length * STEP_BYTES)
      return place
    })
  }

  read(key: string): Json | undefined {
    return rootOf(this.call.db.readEntry(key))
  }

  /** A key that a module opens for writing counts as touched, for WATCH and tracking, even if nothing changes. */
  open(key: string): Json | undefined {
    const entry = this.call.db.editEntry(key)
    this.call.db.changed(key, undefined, 0)
    return rootOf(entry)
  }

  /** Matches share one new value, so a document can grow at no cost. It must still fit when it is written out. */
  checkGrowth(previous: Json | undefined, root: Json): void {
    if (bytesOf(root) > MAX_DOCUMENT_BYTES) throw unsupported('JSON documents of more than 512 MB')
    this.reserve(Math.max(2 * (bytesOf(root) - bytesOf(previous ?? null)), 0))
  }

  save(key: string, root: Json, event: string): void {
    this.checkGrowth(rootOf(this.call.db.peek(key)), root)
    this.store(key, root, event)
  }

  /** As `save`, for a root that has been checked. It keeps the key's TTL. */
  store(key: string, root: Json, event: string): void {
    const { db } = this.call
    const document = db.peek(key)?.value
    if (document instanceof JsonDocument) document.root = root
    else db.set(key, new JsonDocument(root))
    db.changed(key, event)
  }

  deleteDocument(key: string): void {
    this.call.db.delete(key, 'json.del')
  }
}

export type JsonHandlers = Readonly<Record<string, (request: Request) => Reply>>

export function toHandlers(handlers: JsonHandlers): Handlers {
  return Object.fromEntries(
    Object.entries(handlers).map(([name, handler]) => [name, (call: Call) => handler(new Request(call))]),
  )
}
