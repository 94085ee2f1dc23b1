import { reserve } from '../../../engine/heap'
import type { ModuleReader, ModuleWriter } from '../../../rdb/module-value'
import { BUCKET_SIZES, EXPANSIONS, isWithin, ITERATIONS } from '../parameters'
import { allocate, check, copyOf, IMPOSSIBLE_BYTES, Sketch, sum } from '../sketch'
import { Table, traceOf } from './table'

export interface Layout {
  /** Of the first table. */
  readonly buckets: number
  readonly bucketSize: number
  readonly maxIterations: number
  /** Each further table is this many times as large. With 0 there is none. */
  readonly expansion: number
}

const FILTER_BYTES = 40
const TABLE_BYTES = 16
const MAX_TABLES = 65535
/** The first chunk of CF.SCANDUMP: four numbers of 64 bits and three of 16, little-endian. */
export const HEADER_BYTES = 38
/** A filter compacts itself once its deletions exceed this share of its items. */
const DELETED_SHARE = 0.1

/** The least power of two from `value` on, and 0 for 0. */
const roundedUp = (value: number): number => (value <= 1 ? value : 2 ** (32 - Math.clz32(value - 1)))

const bytesOfTable = ({ buckets, bucketSize, expansion }: Layout, index: number): number =>
  buckets * expansion ** index * bucketSize

const emptyTable = (layout: Layout, index: number): Table =>
  new Table(allocate(bytesOfTable(layout, index)), layout.bucketSize)

function checkLayout({ buckets, bucketSize, maxIterations, expansion }: Layout, tables: number): void {
  const isInRange =
    isWithin(bucketSize, BUCKET_SIZES) && isWithin(maxIterations, ITERATIONS) && isWithin(expansion, EXPANSIONS)
  const isRound = buckets > 0 && buckets === roundedUp(buckets) && expansion === roundedUp(expansion)
  check(isInRange && isRound && isWithin(tables, [1, expansion ? MAX_TABLES : 1]), "a cuckoo filter's sizes do not fit")
}

/** A cuckoo filter that adds a table whenever an item finds no room. */
export class CuckooFilter extends Sketch {
  readonly kind = 'cuckoo'
  footprint = 0

  constructor(
    readonly layout: Layout,
    readonly tables: Table[],
    public items = 0,
    public deletions = 0,
  ) {
    super()
    this.measure()
  }

  static create(capacity: number, { bucketSize, maxIterations, expansion }: Omit<Layout, 'buckets'>): CuckooFilter {
    const buckets = roundedUp(Math.floor(capacity / bucketSize))
    const layout = { buckets, bucketSize, maxIterations, expansion: roundedUp(expansion) }
    return new CuckooFilter(layout, [emptyTable(layout, 0)])
  }

  static read(reader: ModuleReader): CuckooFilter {
    const [count, buckets, items, deletions] = [reader.count(), reader.count(), reader.signed(), reader.count()]
    const layout = { buckets, bucketSize: reader.count(), maxIterations: reader.count(), expansion: reader.count() }
    checkLayout(layout, count)
    const tables = Array.from({ length: count }, (_, index) => {
      const bytes = reader.count() * layout.bucketSize
      const slots = copyOf(reader.blob())
      check(slots.length === bytes && bytes === bytesOfTable(layout, index), 'a cuckoo table has the wrong size')
      return new Table(slots, layout.bucketSize)
    })
    return new CuckooFilter(layout, tables, Number(items), deletions)
  }

  /** A filter whose slots are all empty. Throws CorruptData. */
  static fromHeader(header: Buffer): CuckooFilter {
    const [items, buckets, deletions, count] = [0, 8, 16, 24].map((at) => Number(header.readBigInt64LE(at)))
    const [bucketSize, maxIterations, expansion] = [32, 34, 36].map((at) => header.readUInt16LE(at))
    const layout = { buckets, bucketSize, maxIterations, expansion }
    checkLayout(layout, count)
    const bytes = sum(Array.from({ length: count }, (_, index) => bytesOfTable(layout, index)))
    check(bytes < IMPOSSIBLE_BYTES, 'a cuckoo filter is too large')
    reserve(bytes)
    const tables = Array.from({ length: count }, (_, index) => emptyTable(layout, index))
    return new CuckooFilter(layout, tables, items, deletions)
  }

  get header(): string {
    const { buckets, bucketSize, maxIterations, expansion } = this.layout
    const header = Buffer.alloc(HEADER_BYTES)
    let at = 0
    for (const field of [this.items, buckets, this.deletions, this.tables.length]) {
      at = header.writeBigInt64LE(BigInt.asIntN(64, BigInt(field)), at)
    }
    for (const field of [bucketSize, maxIterations, expansion]) at = header.writeUInt16LE(field, at)
    return header.toString('latin1')
  }

  has(item: string): boolean {
    const trace = traceOf(item)
    return this.tables.some((table) => table.has(trace))
  }

  count(item: string): number {
    const trace = traceOf(item)
    return sum(this.tables.map((table) => table.count(trace)))
  }

  /** Returns false if the filter is full. Throws CommandError if there is no memory for a further table. */
  add(item: string): boolean {
    const { tables, layout } = this
    const trace = traceOf(item)
    if (!tables.findLast((table) => table.place(trace)) && !tables.at(-1)!.force(trace, layout.maxIterations)) {
      if (layout.expansion === 0 || tables.length === MAX_TABLES) return false
      tables.push(emptyTable(layout, tables.length))
      tables.at(-1)!.place(trace)
      this.measure()
    }
    this.items++
    return true
  }

  delete(item: string): boolean {
    const trace = traceOf(item)
    if (!this.tables.findLast((table) => table.remove(trace))) return false
    this.items--
    this.deletions++
    if (this.tables.length > 1 && this.deletions > this.items * DELETED_SHARE) this.compact(false)
    return true
  }

  /** Moves items to older tables, and drops the newest while they become empty. Unless `isThorough`, it stops there. */
  compact(isThorough: boolean): void {
    const { tables } = this
    for (let index = tables.length - 1; index > 0; index--) {
      const isEmpty = tables[index].drainInto(tables.slice(0, index))
      if (isEmpty && index === tables.length - 1) tables.pop()
      if (!isEmpty && !isThorough) break
    }
    this.deletions = 0
    this.measure()
  }

  clone(): CuckooFilter {
    const tables = this.tables.map(({ slots }) => new Table(copyOf(slots), this.layout.bucketSize))
    return new CuckooFilter(this.layout, tables, this.items, this.deletions)
  }

  write(writer: ModuleWriter): void {
    const { buckets, bucketSize, maxIterations, expansion } = this.layout
    const fields = [this.tables.length, buckets, this.items, this.deletions, bucketSize, maxIterations, expansion]
    for (const field of fields) writer.integer(field)
    for (const table of this.tables) {
      writer.integer(table.buckets)
      writer.string(table.slots)
    }
  }

  private measure(): void {
    this.footprint = FILTER_BYTES + sum(this.tables.map(({ slots }) => TABLE_BYTES + slots.length))
  }
}
