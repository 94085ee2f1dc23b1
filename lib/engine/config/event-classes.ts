/** The bits of `notify-keyspace-events`. */
export const EventClass = {
  generic: 1 << 0,
  string: 1 << 1,
  list: 1 << 2,
  set: 1 << 3,
  hash: 1 << 4,
  zset: 1 << 5,
  expired: 1 << 6,
  evicted: 1 << 7,
  stream: 1 << 8,
  module: 1 << 9,
  new: 1 << 10,
  keyspace: 1 << 11,
  keyevent: 1 << 12,
  miss: 1 << 13,
} as const

/** The letter of each bit above, lowest first. */
const LETTERS = 'g$lshzxetdnKEm'
/** What the letter `A` stands for. */
const ALL = EventClass.new - 1

export function parseEventClasses(letters: string): number | undefined {
  let classes = 0
  for (const letter of letters) {
    if (letter === 'A') classes |= ALL
    else if (LETTERS.includes(letter)) classes |= 1 << LETTERS.indexOf(letter)
    else return undefined
  }
  return classes
}

export function formatEventClasses(classes: number): string {
  const lettersOf = (bits: number): string => [...LETTERS].filter((_, bit) => bits & (1 << bit)).join('')
  return (classes & ALL) === ALL ? 'A' + lettersOf(classes & ~(ALL | EventClass.new)) : lettersOf(classes)
}
