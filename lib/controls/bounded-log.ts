import { copyBytes } from '../protocol/bytes'

export interface LogRecord {
  readonly time: number
  readonly id: number
  readonly tag: number
  readonly label: string
  readonly words: readonly string[]
}

const MAX_BYTES = 16 * 2 ** 20
const HEADER_BYTES = 24
const LENGTH_BYTES = 4

/** Records, one after another, in a buffer that grows. */
class Page {
  count = 0
  used = 0
  private bytes = Buffer.allocUnsafeSlow(0)
  private view = new DataView(this.bytes.buffer)

  write(time: number, id: number, tag: number, label: string, words: readonly string[]): void {
    this.makeRoom(HEADER_BYTES)
    const { view, used } = this
    view.setFloat64(used, time)
    view.setFloat64(used + 8, id)
    view.setUint32(used + 16, tag)
    view.setUint32(used + 20, words.length)
    this.used += HEADER_BYTES
    this.writeString(label)
    for (let i = 0; i < words.length; i++) this.writeString(words[i])
    this.count++
  }

  /** Each record, with the bytes that it takes. */
  *read(): Generator<[LogRecord, size: number]> {
    const { bytes, view } = this
    for (let at = 0; at < this.used;) {
      const start = at
      const next = (): string => bytes.toString('latin1', at + LENGTH_BYTES, (at += LENGTH_BYTES + view.getUint32(at)))
      at += HEADER_BYTES
      const header = { time: view.getFloat64(start), id: view.getFloat64(start + 8), tag: view.getUint32(start + 16) }
      yield [{ ...header, label: next(), words: Array.from({ length: view.getUint32(start + 20) }, next) }, at - start]
    }
  }

  /** Keeps the buffer for the next records, unless they were too large to be typical. */
  emptied(): Page {
    if (this.bytes.length > MAX_BYTES) return new Page()
    this.count = this.used = 0
    return this
  }

  private writeString(text: string): void {
    const { length } = text
    this.makeRoom(LENGTH_BYTES + length)
    const start = this.used + LENGTH_BYTES
    this.view.setUint32(this.used, length)
    copyBytes(text, this.bytes, start)
    this.used = start + length
  }

  private makeRoom(count: number): void {
    if (this.used + count <= this.bytes.length) return
    const larger = Buffer.allocUnsafeSlow(
      Math.max(this.used + count, Math.min(2 * this.bytes.length, 2 * MAX_BYTES), 4096),
    )
    this.bytes.copy(larger, 0, 0, this.used)
    this.bytes = larger
    this.view = new DataView(larger.buffer)
  }
}

/**
 * The latest records, up to a count and to 16 MB; the newest is kept whatever its size. They are held
 * as bytes, because objects that live this long would cost the collector more than the commands take.
 */
export class BoundedLog {
  private older = new Page()
  private newer = new Page()
  private added = 0

  constructor(private readonly capacity: number) {}

  /** The oldest first. */
  get records(): LogRecord[] {
    const all = [...this.older.read(), ...this.newer.read()].slice(-this.capacity)
    let first = all.length - 1
    for (let bytes = all[first]?.[1]; first > 0 && (bytes += all[first - 1][1]) <= MAX_BYTES;) first--
    return all.slice(first).map(([record]) => record)
  }

  /** How many records no longer fit. */
  get dropped(): number {
    return this.added - this.records.length
  }

  add(time: number, id: number, tag: number, label: string, words: readonly string[]): void {
    this.added++
    if (this.capacity === 0) return
    if (this.newer.count >= this.capacity || this.newer.used >= MAX_BYTES) {
      ;[this.older, this.newer] = [this.newer, this.older.emptied()]
    }
    this.newer.write(time, id, tag, label, words)
  }

  clear(): void {
    this.added = 0
    this.older = this.older.emptied()
    this.newer = this.newer.emptied()
  }
}
