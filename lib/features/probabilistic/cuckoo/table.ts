import { MULTIPLIER_32, murmur64 } from '../../../structures/murmur'

const EMPTY = 0

/** What a filter knows of an item. */
export interface Trace {
  /** From 1 to 255. */
  readonly fingerprint: number
  /** Its low bits choose the first of the item's two buckets. */
  readonly hash: number
}

export function traceOf(item: string): Trace {
  const hash = murmur64(item, 0n)
  return { fingerprint: Number(hash % 255n) + 1, hash: Number(BigInt.asUintN(32, hash)) }
}

/** One table of fingerprints, after Fan, Andersen, Kaminsky and Mitzenmacher. Its number of buckets is a power of two. */
export class Table {
  readonly buckets: number

  constructor(
    readonly slots: Buffer,
    private readonly bucketSize: number,
  ) {
    this.buckets = slots.length / bucketSize
  }

  has(trace: Trace): boolean {
    return this.slotWith(trace.fingerprint, trace) >= 0
  }

  /** As in Redis, an item whose two buckets are the same counts twice. */
  count({ fingerprint, hash }: Trace): number {
    let count = 0
    for (const bucket of [this.bucketAt(hash), this.otherBucket(hash, fingerprint)]) {
      for (let i = 0; i < this.bucketSize; i++) if (this.slots[bucket * this.bucketSize + i] === fingerprint) count++
    }
    return count
  }

  /** Puts an item in a free slot of its buckets, if there is one. */
  place(trace: Trace): boolean {
    return this.fill(this.slotWith(EMPTY, trace), trace.fingerprint)
  }

  remove(trace: Trace): boolean {
    return this.fill(this.slotWith(trace.fingerprint, trace), EMPTY)
  }

  /** Makes room by moving up to `moves` others to their other buckets. If that is not enough, all is put back. */
  force(trace: Trace, moves: number): boolean {
    const displaced: [slot: number, fingerprint: number][] = []
    let homeless = trace.fingerprint
    let bucket = this.bucketAt(trace.hash)
    for (let move = 0; move < moves; move++) {
      const slot = bucket * this.bucketSize + (move % this.bucketSize)
      const resident = this.slots[slot]
      displaced.push([slot, resident])
      this.slots[slot] = homeless
      homeless = resident
      bucket = this.otherBucket(bucket, homeless)
      if (this.fill(this.slotIn(bucket, EMPTY), homeless)) return true
    }
    for (const [slot, fingerprint] of displaced.reverse()) this.slots[slot] = fingerprint
    return false
  }

  /** Moves each item to the first of the `older` tables with a free slot for it. Returns whether none is left. */
  drainInto(older: readonly Table[]): boolean {
    let isEmpty = true
    this.slots.forEach((fingerprint, slot) => {
      if (fingerprint === EMPTY) return
      const trace = { fingerprint, hash: Math.floor(slot / this.bucketSize) }
      if (older.some((table) => table.place(trace))) this.slots[slot] = EMPTY
      else isEmpty = false
    })
    return isEmpty
  }

  private bucketAt(hash: number): number {
    return hash & (this.buckets - 1)
  }

  private otherBucket(hash: number, fingerprint: number): number {
    return this.bucketAt(hash ^ Math.imul(fingerprint, MULTIPLIER_32))
  }

  /** The first slot of an item's buckets that holds `content`, or -1. */
  private slotWith(content: number, { fingerprint, hash }: Trace): number {
    const slot = this.slotIn(this.bucketAt(hash), content)
    return slot >= 0 ? slot : this.slotIn(this.otherBucket(hash, fingerprint), content)
  }

  private slotIn(bucket: number, content: number): number {
    const start = bucket * this.bucketSize
    for (let slot = start; slot < start + this.bucketSize; slot++) if (this.slots[slot] === content) return slot
    return -1
  }

  private fill(slot: number, content: number): boolean {
    if (slot >= 0) this.slots[slot] = content
    return slot >= 0
  }
}
