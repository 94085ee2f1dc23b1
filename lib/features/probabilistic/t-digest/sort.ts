/** Places from `low` to `high`, in which no mean is below `floor`. */
type Span = [low: number, high: number, floor: number]

/** Some orders take quadratic time. Even they stay below this for 10,000 centroids, which is a compression of 1,665. */
const MAX_COMPARISONS = 50_000_000

/**
 * Sorts in place by quicksort, with Lomuto's partition around the middle element. It is not stable, and that matters:
 * the order of equal means decides which centroids are joined, and this one gives the estimates of Redis.
 */
export function sortByMean<T extends { readonly mean: number }>(items: T[]): T[] {
  function swap(i: number, j: number): void {
    const held = items[i]
    items[i] = items[j]
    items[j] = held
  }

  let comparisons = 0
  const spans: Span[] = [[0, items.length - 1, -Infinity]]
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [low, high, floor] = span
    if (low >= high) continue
    swap((low + high) >> 1, high)
    const pivot = items[high].mean
    let boundary = low
    // Nothing is below a pivot at the floor. Looking anyway would take quadratic time on repeated values.
    if (pivot !== floor) {
      comparisons += high - low
      if (comparisons > MAX_COMPARISONS) return items.sort((a, b) => a.mean - b.mean)
      for (let i = low; i < high; i++) if (items[i].mean < pivot) swap(i, boundary++)
    }
    swap(boundary, high)
    spans.push([low, boundary - 1, floor], [boundary + 1, high, pivot])
  }
  return items
}
