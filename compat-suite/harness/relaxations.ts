import { isDeepStrictEqual } from 'node:util'

/** Decides whether two observations count as equal. Each is named where a case uses it. */
export type Relaxation = (a: unknown, b: unknown) => boolean

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null
const byText = (a: unknown, b: unknown) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1)

/** Rebuilds a value from the leaves up. */
export function rewrite(
  value: unknown,
  onLeaf: (leaf: unknown) => unknown,
  onList = (list: unknown[]) => list,
): unknown {
  if (Array.isArray(value)) return onList(value.map((item) => rewrite(item, onLeaf, onList)))
  if (!isObject(value)) return onLeaf(value)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rewrite(item, onLeaf, onList)]))
}

/** Equal after `normalise`. */
export const after =
  (normalise: (value: unknown) => unknown): Relaxation =>
  (a, b) =>
    isDeepStrictEqual(normalise(a), normalise(b))

/** Sorts the outermost list, or the list in a SCAN reply, in groups of `width` where it is flat. */
function sorted(value: unknown, width: number): unknown {
  if (!isObject(value)) return value
  if (!Array.isArray(value)) return Object.entries(value).map(([marker, items]) => [marker, sorted(items, width)])
  if (value.length === 2 && value[0] === '$0' && Array.isArray(value[1])) return [value[0], sorted(value[1], width)]
  const size = value.every(Array.isArray) ? 1 : width
  return Array.from({ length: Math.ceil(value.length / size) }, (_, i) => value.slice(i * size, (i + 1) * size)).sort(
    byText,
  )
}

export const exact: Relaxation = isDeepStrictEqual

/** The same elements in any order. */
export const unordered = after((value) => sorted(value, 1))

/** The same pairs in any order, whether they come as a map, as nested pairs or as a flat list. */
export const unorderedPairs = after((value) => sorted(value, 2))

/** The same types and lengths, whatever the values. Errors must still be equal. */
export const shape = after((value) =>
  rewrite(value, (leaf) => {
    if (typeof leaf !== 'string') return leaf === null ? null : typeof leaf
    return /^(-|null )/.test(leaf) ? leaf : (/^[$+:,=(#_]/.exec(leaf)?.[0] ?? 'string')
  }),
)

/** Equal once whatever matches `pattern` is masked, in every string. */
export const ignoring = (pattern: RegExp): Relaxation =>
  after((value) =>
    rewrite(value, (leaf) => (typeof leaf === 'string' ? leaf.replace(new RegExp(pattern, 'g'), '<ignored>') : leaf)),
  )

/** Positive numbers may differ by `tolerance`. Others, such as TTL's -1 and -2, may not. */
export function approximate(tolerance: number): Relaxation {
  const split = (value: unknown) => {
    const numbers: number[] = []
    const rest = rewrite(value, (leaf) => {
      const match = /^([$:,]?)(\d+(?:\.\d+)?(?:e[+-]?\d+)?)$/.exec(String(leaf))
      if (!match) return leaf
      numbers.push(Number(match[2]))
      return `${typeof leaf}${match[1]}`
    })
    return { numbers, rest }
  }
  return (a, b) => {
    const [left, right] = [split(a), split(b)]
    return exact(left.rest, right.rest) && left.numbers.every((n, i) => Math.abs(n - right.numbers[i]) <= tolerance)
  }
}

const TIME_FIELDS = ['$idle', '$inactive', '$seen-time', '$active-time']

/** A pending entry is its id, perhaps its consumer, a time and a count of deliveries. */
const isPendingEntry = (list: unknown[]) => list.length >= 3 && /^\$\d+-\d+$/.test(String(list[0]))

function maskTimes(list: unknown[]): unknown[] {
  return list.map((item, i) => {
    const isTime = isPendingEntry(list) ? i === list.length - 2 : TIME_FIELDS.includes(list[i - 1] as string)
    if (!isTime || typeof item !== 'string' || !/^:\d+$/.test(item)) return item
    return Number(item.slice(1)) > 1e12 ? '<timestamp>' : '<duration>'
  })
}

/** Equal but for the times in XPENDING and XINFO. A timestamp is still no duration, and -1, for never, is neither. */
export const ignoringStreamTimes = after((value) => rewrite(value, (leaf) => leaf, maskTimes))

/** Equal but for the figure of memory in TS.INFO, which depends on Redis's allocator. */
export const ignoringMemoryUsage = after((value) =>
  rewrite(
    value,
    (leaf) => leaf,
    (list) => list.map((item, i) => (list[i - 1] === '+memoryUsage' ? '<bytes>' : item)),
  ),
)

/** Splits a line such as `~approximate(2) TTL k` into its relaxation and the rest. */
export function splitRelaxation(line: string): [Relaxation, string] {
  const match = /^~(\w+)(?:\((\S*)\))? +(.*)$/s.exec(line)
  if (!match) return [exact, line]
  const [, name, argument, rest] = match
  if (name === 'approximate') return [approximate(Number(argument)), rest]
  if (name === 'ignoring') return [ignoring(new RegExp(argument)), rest]
  const relaxation = { unordered, unorderedPairs, shape, ignoringMemoryUsage, ignoringStreamTimes }[name]
  if (!relaxation) throw new Error(`Unknown relaxation in: ${line}`)
  return [relaxation, rest]
}
