import { itemAt, replaced, type Sequence, sequenceOf, spliced } from './sequence'

interface Slot {
  readonly name: string
  readonly position: number
}

/** The positions of a large object's members, sorted by name. It is immutable. */
export class NameIndex {
  private constructor(private readonly slots: Sequence<Slot>) {}

  static of(names: readonly string[]): NameIndex {
    const slots = names.map((name, position) => ({ name, position }))
    return new NameIndex(sequenceOf(slots.sort((a, b) => (a.name < b.name ? -1 : 1))))
  }

  /** -1 if it is absent. */
  positionOf(name: string): number {
    return this.search(name)[1]?.position ?? -1
  }

  with(name: string, position: number): NameIndex {
    const [rank, slot] = this.search(name)
    const next = { name, position }
    return new NameIndex(slot ? replaced(this.slots, rank, next) : spliced(this.slots, rank, 0, [next]))
  }

  /** The name must be present. */
  without(name: string): NameIndex {
    return new NameIndex(spliced(this.slots, this.search(name)[0], 1, []))
  }

  /** Where the name is, or would go. */
  private search(name: string): [rank: number, found?: Slot] {
    let low = 0
    let high = this.slots.length
    while (low < high) {
      const middle = (low + high) >>> 1
      const slot = itemAt(this.slots, middle)
      if (slot.name === name) return [middle, slot]
      if (slot.name < name) low = middle + 1
      else high = middle
    }
    return [low]
  }
}
