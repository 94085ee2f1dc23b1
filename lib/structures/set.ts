import { Dict, type ScanPage } from './dict'
import { allocated, stringBytes } from './footprint/allocation'
import { EMPTY_LISTPACK_BYTES, packedStringBytes } from './footprint/listpack'
import { bucketsFor, tableBytes } from './footprint/table'
import { parseInt64 } from './numbers'
import type { Collection, EncodingLimits } from './value'

export type SetEncoding = 'intset' | 'listpack' | 'hashtable'

const INTSET_HEADER_BYTES = 8

function intsetWidthOf(member: string): number {
  const value = Number(member)
  return value >= -(2 ** 15) && value < 2 ** 15 ? 2 : value >= -(2 ** 31) && value < 2 ** 31 ? 4 : 8
}

const isInteger = (member: string): boolean => parseInt64(member) !== undefined

/** Orders different integers by value, given their canonical text. */
function compareIntegers(a: string, b: string): number {
  const isNegative = a[0] === '-'
  if (isNegative !== (b[0] === '-')) return isNegative ? -1 : 1
  const byMagnitude = a.length - b.length || (a < b ? -1 : 1)
  return isNegative ? -byMagnitude : byMagnitude
}

/** A set that iterates as Redis's compact encodings do: an intset by value, a listpack by insertion. */
export class SetValue implements Collection {
  readonly type = 'set'
  private form: SetEncoding = 'intset'
  /** What the members take in a listpack or beside a table. In an intset, the width of each, which never shrinks. */
  private memberBytes = 0
  private buckets = 0
  private dict = new Dict<true>()
  /** An intset's members by value, kept until the next change. */
  private sorted: string[] | undefined = undefined

  constructor(private readonly limits: EncodingLimits) {}

  get size(): number {
    return this.dict.size
  }

  get encoding(): SetEncoding {
    return this.form
  }

  /** A change measures the members anew. */
  set encoding(encoding: SetEncoding) {
    if (encoding === this.form) return
    this.form = encoding
    this.memberBytes = this.buckets = 0
    for (const member of this.dict.keys()) this.account(member, 1)
  }

  get footprint(): number {
    if (this.form === 'intset') return allocated(INTSET_HEADER_BYTES + this.size * this.memberBytes)
    if (this.form === 'listpack') return allocated(EMPTY_LISTPACK_BYTES + this.memberBytes)
    return tableBytes(this.size, this.buckets) + this.memberBytes
  }

  has(member: string): boolean {
    return this.dict.has(member)
  }

  members(): Iterable<string> {
    if (this.encoding !== 'intset') return this.dict.keys()
    return (this.sorted ??= [...this.dict.keys()].sort(compareIntegers))
  }

  /** The member at a position in [0, size). Positions are in no useful order: they serve random choices. */
  memberAt(position: number): string {
    return this.dict.keyAt(position)
  }

  /** A compact set comes whole, whatever the cursor and count. */
  scan(cursor: number, count: number): ScanPage {
    return this.encoding === 'hashtable' ? this.dict.scan(cursor, count) : { cursor: 0, keys: [...this.members()] }
  }

  /** Chooses the encoding ahead of adding `members`. Like Redis, it counts repeats among them too. */
  prepareFor(members: readonly string[]): void {
    const fitsIntset = members.length <= this.limits['set-max-intset-entries']
    const fitsListpack = members.length <= this.limits['set-max-listpack-entries']
    if (this.size === 0) {
      if (!fitsIntset || !isInteger(members[0])) this.encoding = fitsListpack ? 'listpack' : 'hashtable'
    } else if (!(this.encoding === 'intset' ? fitsIntset : fitsListpack)) this.encoding = 'hashtable'
  }

  /** Returns whether the member is new. */
  add(member: string): boolean {
    if (this.dict.has(member)) return false
    if (this.encoding !== 'hashtable') this.makeRoomFor(member)
    this.dict.set(member, true)
    this.account(member, 1)
    this.sorted = undefined
    return true
  }

  delete(member: string): boolean {
    if (!this.dict.delete(member)) return false
    this.account(member, -1)
    this.sorted = undefined
    return true
  }

  clone(limits: EncodingLimits): SetValue {
    const copy = new SetValue(limits)
    for (const member of this.dict.keys()) copy.dict.set(member, true)
    copy.form = this.form
    copy.memberBytes = this.memberBytes
    copy.buckets = bucketsFor(this.size)
    return copy
  }

  /** Call it once the member has come or gone. */
  private account(member: string, sign: 1 | -1): void {
    if (this.form === 'intset') this.memberBytes = Math.max(this.memberBytes, intsetWidthOf(member))
    else if (this.form === 'listpack') this.memberBytes += sign * packedStringBytes(member)
    else {
      this.memberBytes += sign * stringBytes(member.length)
      this.buckets = bucketsFor(this.size, this.buckets)
    }
  }

  private makeRoomFor(member: string): void {
    const { limits } = this
    const isShort = (text: string): boolean => text.length <= limits['set-max-listpack-value']
    const fitsListpack = this.size < limits['set-max-listpack-entries'] && isShort(member)
    if (this.encoding === 'listpack') {
      if (!fitsListpack) this.encoding = 'hashtable'
    } else if (isInteger(member)) {
      if (this.size >= limits['set-max-intset-entries']) this.encoding = 'hashtable'
    } else if (fitsListpack && [...this.members()].every(isShort)) {
      const byValue = new Dict<true>()
      for (const integer of this.members()) byValue.set(integer, true)
      this.dict = byValue
      this.encoding = 'listpack'
    } else this.encoding = 'hashtable'
  }
}
