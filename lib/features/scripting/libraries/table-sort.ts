// `table.sort` is not stable, and an order function sees each pair that is compared and the table as it then is. So the
// comparisons and exchanges must be those of Lua 5.1's quicksort, which NOTICE credits. The rules, for a range:
//
// 1. To settle two places, ask whether the later item precedes the earlier, and exchange them if so.
// 2. Settle the ends. With three items or more, settle the first and the middle (rounded down) and, unless those were
//    exchanged, the middle and the last. That sorts up to three items.
// 3. The middle item is the pivot, and waits in the last place but one. Between the first place and that one, a cursor
//    rises past items that precede the pivot, then another falls past items that the pivot precedes. Until the two
//    have crossed, the items where they stop are exchanged and they go on.
// 4. The pivot is exchanged with the item at the rising cursor. The shorter side is sorted next; of equals, the upper.
// 5. A cursor that is outside the range and is still told to go on shows that the order is invalid.
import type { BuiltinCall } from '../lua/frames'
import { less } from '../lua/metamethods'
import type { LuaTable } from '../lua/table'
import { isTruthy, type LuaValue, type Results, type Work } from '../lua/values'

/** Yields pairs, and is told for each whether its first item precedes its second. */
type Questions<T> = Generator<[LuaValue, LuaValue], T, boolean>

function exchange(table: LuaTable, one: number, other: number): void {
  const item = table.get(one)
  table.set(one, table.get(other))
  table.set(other, item)
}

/** Rule 1. Returns whether the items were exchanged. */
function* settle(table: LuaTable, earlier: number, later: number): Questions<boolean> {
  const earlierItem = table.get(earlier)
  const laterItem = table.get(later)
  if (!(yield [laterItem, earlierItem])) return false
  table.set(earlier, laterItem)
  table.set(later, earlierItem)
  return true
}

/** Rule 3, one question a turn. Returns the pivot's final place, or undefined for an invalid order. */
function* split(table: LuaTable, first: number, middle: number, last: number): Questions<number | undefined> {
  const pivot = table.get(middle)
  exchange(table, middle, last - 1)
  let rising = first + 1
  let falling = last - 2
  let isRising = true
  for (;;) {
    const goesOn: boolean = yield isRising ? [table.get(rising), pivot] : [pivot, table.get(falling)]
    if (goesOn) {
      if (isRising ? rising++ > last : falling-- < first) return undefined
      continue
    }
    isRising = !isRising
    if (!isRising) continue
    if (rising > falling) break
    exchange(table, rising++, falling--)
  }
  exchange(table, last - 1, rising)
  return rising
}

/** Returns whether the order was valid. */
function* quicksort(table: LuaTable): Questions<boolean> {
  const unsorted = [{ first: 1, count: table.length }]
  for (let range = unsorted.pop(); range; range = unsorted.pop()) {
    const { first, count } = range
    const last = first + count - 1
    const middle = (first + last) >>> 1
    if (count > 1) yield* settle(table, first, last)
    if (count > 2 && !(yield* settle(table, first, middle))) yield* settle(table, middle, last)
    if (count <= 3) continue
    const place = yield* split(table, first, middle, last)
    if (place === undefined) return false
    const lower = { first, count: place - first }
    const upper = { first: place + 1, count: last - place }
    if (lower.count < upper.count) unsorted.push(upper, lower)
    else unsorted.push(lower, upper)
  }
  return true
}

export function* sort(call: BuiltinCall): Work<Results> {
  const { machine } = call
  const questions = quicksort(call.table(1))
  const order = call.at(2) === undefined ? undefined : call.function(2)
  let step = questions.next()
  while (!step.done) {
    const pair = step.value
    step = questions.next(
      order ? isTruthy((yield* machine.call(order, pair))[0]) : yield* less(machine, pair[0], pair[1]),
    )
  }
  if (!step.value) throw call.error('invalid order function for sorting')
  return []
}
