import { parseInt64 } from '../../structures/numbers'
import type { Command, KeyPosition, KeySpec } from './command'

/** The index after the spec's keyword, or -1 if the command does not use it. */
function afterKeyword(argv: readonly string[], keyword: string, from: number): number {
  const found = argv.findIndex((word, i) => i >= from && i < argv.length - 1 && word.toLowerCase() === keyword)
  return found < 0 ? -1 : found + 1
}

/** The indexes of one spec's keys, or undefined if the arguments do not fit it. */
function indexesOf({ begin, find }: KeySpec, argv: readonly string[]): number[] | undefined {
  if (!begin || !find) return undefined
  let first = 'index' in begin ? begin.index : afterKeyword(argv, begin.keyword.toLowerCase(), begin.startfrom)
  if (first < 0) return []

  let last: number
  if ('lastkey' in find) {
    // A limit of 2 means that half of the remaining words are keys.
    const end = find.limit > 1 ? first + Math.floor((argv.length - first) / find.limit) : argv.length
    last = (find.lastkey >= 0 ? first : end) + find.lastkey
  } else {
    const count = Number(parseInt64(argv[first + find.keynumidx] ?? '') ?? -1)
    if (count < 0) return undefined
    first += find.firstkey
    last = first + count - 1
  }
  if (last >= argv.length || last < first) return undefined
  const indexes: number[] = []
  for (let index = first; index <= last; index += find.keystep) indexes.push(index)
  return indexes
}

/** Where the key count is not a plain integer, Redis goes by its leading digits and knows nothing of the keys' use. */
function positionsByLooseCount(specs: readonly KeySpec[], argv: readonly string[]): KeyPosition[] {
  const counted = specs.find(({ find }) => find && 'keynumidx' in find)?.begin
  if (!counted || !('index' in counted)) return []
  const count = Number(/^[ \t-\r]*\+?(\d+)/.exec(argv[counted.index] ?? '')?.[1] ?? 0)
  if (count < 1 || counted.index + count >= argv.length) return []
  const sources = Array.from({ length: count }, (_, i) => counted.index + 1 + i)
  const destinations = specs.flatMap((spec) => indexesOf(spec, argv) ?? [])
  return [...sources, ...destinations].map((index) => ({ index, flags: [] }))
}

function positions(specs: readonly KeySpec[], argv: readonly string[]): KeyPosition[] {
  const found: KeyPosition[] = []
  for (const spec of specs) {
    const indexes = indexesOf(spec, argv)
    if (!indexes) return positionsByLooseCount(specs, argv)
    for (const index of indexes) found.push({ index, flags: spec.flags })
  }
  return found
}

const namesChannels = (spec: KeySpec): boolean => spec.flags.includes('not_key')

export function takesKeys(command: Command): boolean {
  return !command.facts.keySpecs.every(namesChannels)
}

/** Where a command's keys are. Arguments that the command would refuse give none. */
export function keyPositions(command: Command, argv: readonly string[]): KeyPosition[] {
  if (command.extras.findKeys) return command.extras.findKeys(argv)
  return takesKeys(command) ? positions(command.facts.keySpecs, argv) : []
}

export function keysOf(command: Command, argv: readonly string[]): string[] {
  return keyPositions(command, argv).map(({ index }) => argv[index])
}
