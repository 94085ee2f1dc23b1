// A median-of-three quicksort. It is not stable, and scripts see which pairs it compares and in what
// order, so both must stay as they are in Redis.
import type { BuiltinCall } from '../lua/frames'
import type { Machine } from '../lua/machine'
import { less } from '../lua/metamethods'
import type { LuaTable } from '../lua/table'
import { isTruthy, type LuaFunction, type LuaValue, type Results, type Work } from '../lua/values'

type Order = (left: LuaValue, right: LuaValue) => Work<boolean>
type Range = [first: number, last: number]

function orderOf(machine: Machine, comparator: LuaFunction | undefined): Order {
  if (!comparator) return (left, right) => less(machine, left, right)
  return function* (left, right) {
    return isTruthy((yield* machine.call(comparator, [left, right]))[0])
  }
}

class Sorter {
  constructor(
    private readonly call: BuiltinCall,
    private readonly table: LuaTable,
    private readonly precedes: Order,
  ) {}

  *sort(): Work<void> {
    const pending: Range[] = [[1, this.table.length]]
    for (let range = pending.pop(); range; range = pending.pop()) {
      const [first, last] = range
      const size = last - first + 1
      const middle = (first + last) >>> 1
      if (size >= 2) yield* this.orderPair(first, last)
      if (size >= 3 && !(yield* this.orderPair(first, middle))) yield* this.orderPair(middle, last)
      if (size < 4) continue
      const split = yield* this.partition(first, middle, last)
      const below: Range = [first, split - 1]
      const above: Range = [split + 1, last]
      // The smaller side is sorted first.
      if (split - first < last - split) pending.push(above, below)
      else pending.push(below, above)
    }
  }

  /** Whether the two items had to change places. */
  private *orderPair(low: number, high: number): Work<boolean> {
    const lowItem = this.table.get(low)
    const highItem = this.table.get(high)
    if (!(yield* this.precedes(highItem, lowItem))) return false
    this.table.set(low, highItem)
    this.table.set(high, lowItem)
    return true
  }

  /** Splits the range around the item at `middle`, and gives the index where that item ends up. */
  private *partition(first: number, middle: number, last: number): Work<number> {
    const { table, precedes } = this
    const pivot = table.get(middle)
    const parked = last - 1
    this.swap(middle, parked)
    let up = first
    let down = parked
    while (up <= down) {
      while (yield* precedes(table.get(++up), pivot)) if (up > last) this.refuseOrder()
      while (yield* precedes(pivot, table.get(--down))) if (down < first) this.refuseOrder()
      if (up <= down) this.swap(up, down)
    }
    this.swap(parked, up)
    return up
  }

  private swap(one: number, other: number): void {
    const item = this.table.get(one)
    this.table.set(one, this.table.get(other))
    this.table.set(other, item)
  }

  private refuseOrder(): never {
    throw this.call.error('invalid order function for sorting')
  }
}

export function* sort(call: BuiltinCall): Work<Results> {
  const table = call.table(1)
  const comparator = call.at(2) === undefined ? undefined : call.function(2)
  yield* new Sorter(call, table, orderOf(call.machine, comparator)).sort()
  return []
}
