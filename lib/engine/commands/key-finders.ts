// The commands whose keys, or whose use of them, depend on their options.
import type { CommandFacts, KeyFinder, KeyPosition } from './command'

const READS = ['RO', 'access']
const UPDATES = ['RW', 'access', 'update']
const OVERWRITES = ['OW', 'update']

/** The indexes of the options from `start` on that are one of `wanted`. `operands` counts the values after an option. */
function findOptions(
  argv: readonly string[],
  start: number,
  wanted: string[],
  operands: Record<string, number>,
): number[] {
  const found: number[] = []
  for (let i = start; i < argv.length; i++) {
    const word = argv[i].toLowerCase()
    if (wanted.includes(word)) found.push(i)
    if (Object.hasOwn(operands, word)) i += operands[word]
  }
  return found
}

/** The index after a run of options from `start` on, each of which is in `operands` and has all its values. */
function skipOptions(argv: readonly string[], start: number, operands: Record<string, number>): number {
  let at = start
  while (at < argv.length) {
    const word = argv[at].toLowerCase()
    if (!Object.hasOwn(operands, word) || at + operands[word] >= argv.length) break
    at += operands[word] + 1
  }
  return at
}

const span = (first: number, count: number, flags: string[]): KeyPosition[] =>
  Array.from({ length: count }, (_, i) => ({ index: first + i, flags }))

/** A source, and the destination that the last of the `stores` options names. */
function sourceAndStore(argv: readonly string[], stores: number[]): KeyPosition[] {
  const last = stores.findLast((index) => index + 1 < argv.length)
  return [...span(1, 1, READS), ...(last === undefined ? [] : span(last + 1, 1, OVERWRITES))]
}

const geoRadius: KeyFinder = (argv) =>
  sourceAndStore(argv, findOptions(argv, 5, ['store', 'storedist'], { store: 1, storedist: 1 }))

const streamRead: KeyFinder = (argv) => {
  const at = skipOptions(argv, 1, { block: 1, count: 1, group: 2, noack: 0 })
  if (argv[at]?.toLowerCase() !== 'streams') return []
  const count = (argv.length - at - 1) / 2
  return Number.isInteger(count) ? span(at + 1, count, READS) : []
}

const keyFinders: Partial<Record<string, KeyFinder>> = {
  set: (argv) => span(1, 1, findOptions(argv, 3, ['get'], {}).length > 0 ? UPDATES : OVERWRITES),
  sort: (argv) => sourceAndStore(argv, findOptions(argv, 2, ['store'], { limit: 2, get: 1, by: 1 })),
  sort_ro: () => span(1, 1, READS),
  georadius: geoRadius,
  georadiusbymember: geoRadius,
  xread: streamRead,
  xreadgroup: streamRead,

  bitfield(argv) {
    const onlyReads = skipOptions(argv, 2, { get: 2, overflow: 1 }) === argv.length
    return span(1, 1, onlyReads ? READS : UPDATES)
  },

  stralgo(argv) {
    const [at] = findOptions(argv, 1, ['keys', 'strings'], {})
    return argv[at]?.toLowerCase() === 'keys' && at + 2 < argv.length ? span(at + 1, 2, READS) : []
  },

  migrate(argv) {
    const flags = ['RW', 'access', 'delete']
    const [at] = findOptions(argv, 6, ['keys'], { auth: 1, auth2: 2 })
    if (at === undefined) return span(3, 1, flags)
    return argv[3] === '' ? span(at + 1, argv.length - at - 1, flags) : []
  },
}

export function keyFinderFor({ name, keySpecs }: CommandFacts): KeyFinder | undefined {
  const finder = keyFinders[name]
  // Most versions take the key spec of a stream read to be the whole truth.
  return finder === streamRead && !keySpecs[0].flags.includes('incomplete') ? undefined : finder
}
