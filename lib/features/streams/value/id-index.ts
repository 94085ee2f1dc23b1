import { compareIds, MAX_ID, MIN_ID, type StreamId } from './id'

export interface Identified {
  readonly id: StreamId
}

/** Returns whether to go on. */
export type Visitor<T> = (item: T) => boolean

const PAGE_CAPACITY = 512

/** How many of the sorted `items` come before `id`, or with `orEqual`, do not come after it. */
export function countBefore(items: readonly Identified[], id: StreamId, orEqual = false): number {
  const bound = orEqual ? 1 : 0
  let low = 0
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1
    if (compareIds(items[middle].id, id) < bound) low = middle + 1
    else high = middle
  }
  return low
}

/** How many of `items` come before the first that passes `test`, which must pass all after it too. */
function countFailing(items: readonly Identified[], test: (item: Identified) => boolean): number {
  // Most searches end within two places of the newest or the oldest.
  let low = 0
  let high = items.length
  for (let step = 0; step < 2 && low < high; step++) {
    if (!test(items[high - 1])) return high
    high--
    if (test(items[low])) return low
    low++
  }
  while (low < high) {
    const middle = (low + high) >> 1
    if (test(items[middle])) high = middle
    else low = middle + 1
  }
  return low
}

/** Never empty. `id` is that of the first item. */
interface Page<T> {
  id: StreamId
  readonly items: T[]
}

/** Items in order of id, in pages. A seek is two binary searches, and an update shifts one page. */
export class IdIndex<T extends Identified> {
  size = 0
  private readonly pages: Page<T>[] = []

  get first(): T | undefined {
    return this.pages[0]?.items[0]
  }

  get last(): T | undefined {
    return this.pages.at(-1)?.items.at(-1)
  }

  get(id: StreamId): T | undefined {
    const item = this.floor(id)
    return item && compareIds(item.id, id) === 0 ? item : undefined
  }

  /** The last item that does not come after `id`. */
  floor(id: StreamId): T | undefined {
    const at = this.pageOf(id)
    if (at < 0) return undefined
    const { items } = this.pages[at]
    return items[countBefore(items, id, true) - 1]
  }

  /** `test` must pass every id after one that it passes. */
  firstPassing(test: (item: Identified) => boolean): T | undefined {
    const { pages } = this
    const at = countFailing(pages, test)
    const earlier = at > 0 ? pages[at - 1].items : []
    return earlier.at(countFailing(earlier, test)) ?? pages.at(at)?.items[0]
  }

  /** `test` must pass every id before one that it passes. */
  lastPassing(test: (item: Identified) => boolean): T | undefined {
    const fails = (item: Identified): boolean => !test(item)
    const at = countFailing(this.pages, fails)
    if (at === 0) return undefined
    const { items } = this.pages[at - 1]
    return items[countFailing(items, fails) - 1]
  }

  /** The id must not be present. */
  insert(item: T): void {
    const { pages, last } = this
    this.size++
    if (!last || compareIds(item.id, last.id) > 0) {
      const tail = pages.at(-1)
      if (tail && tail.items.length < PAGE_CAPACITY) tail.items.push(item)
      else pages.push({ id: item.id, items: [item] })
      return
    }
    const at = Math.max(this.pageOf(item.id), 0)
    const { items } = pages[at]
    items.splice(countBefore(items, item.id), 0, item)
    pages[at].id = items[0].id
    if (items.length <= PAGE_CAPACITY) return
    const upper = items.splice(PAGE_CAPACITY / 2)
    pages.splice(at + 1, 0, { id: upper[0].id, items: upper })
  }

  /** The id must be present. */
  remove(id: StreamId): void {
    const at = this.pageOf(id)
    const page = this.pages[at]
    const slot = countBefore(page.items, id)
    if (slot === 0) page.items.shift()
    else page.items.splice(slot, 1)
    this.size--
    if (page.items.length === 0) this.pages.splice(at, 1)
    else page.id = page.items[0].id
  }

  /** Visits `from` and what follows it. The visitor must not change the index. */
  ascend(from: StreamId, visit: Visitor<T>): void {
    for (let at = Math.max(this.pageOf(from), 0); at < this.pages.length; at++) {
      const { items } = this.pages[at]
      for (let i = countBefore(items, from); i < items.length; i++) if (!visit(items[i])) return
    }
  }

  /** Visits `from` and what precedes it. The visitor must not change the index. */
  descend(from: StreamId, visit: Visitor<T>): void {
    for (let at = this.pageOf(from); at >= 0; at--) {
      const { items } = this.pages[at]
      for (let i = countBefore(items, from, true) - 1; i >= 0; i--) if (!visit(items[i])) return
    }
  }

  /** The first `limit` items from `start` to `end`, inclusive, that pass `test`. */
  range(start = MIN_ID, end = MAX_ID, limit = Infinity, test?: (item: T) => boolean): T[] {
    const found: T[] = []
    this.ascend(start, (item) => {
      if (found.length >= limit || compareIds(item.id, end) > 0) return false
      if (!test || test(item)) found.push(item)
      return true
    })
    return found
  }

  private pageOf(id: StreamId): number {
    return countBefore(this.pages, id, true) - 1
  }
}
