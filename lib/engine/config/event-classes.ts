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
  overwritten: 1 << 11,
  typeChanged: 1 << 12,
  keyspace: 1 << 13,
  keyevent: 1 << 14,
  miss: 1 << 15,
} as const

/** The letter of each bit above, lowest first. */
const LETTERS = 'g$lshzxetdnocKEm'
/** Writing `A` hides these, though it does not stand for them. */
const HIDDEN_BY_ALL = EventClass.new | EventClass.overwritten | EventClass.typeChanged

/** What the letter `A` stands for, in a version that knows the `accepted` letters. */
const allOf = (accepted: string): number => (accepted.includes('d') ? EventClass.new : EventClass.module) - 1

export function parseEventClasses(letters: string, accepted: string): number | undefined {
  let classes = 0
  for (const letter of letters) {
    if (letter === 'A') classes |= allOf(accepted)
    else if (accepted.includes(letter)) classes |= 1 << LETTERS.indexOf(letter)
    else return undefined
  }
  return classes
}

export function formatEventClasses(classes: number, accepted: string): string {
  const lettersOf = (bits: number): string => [...LETTERS].filter((_, bit) => bits & (1 << bit)).join('')
  const all = allOf(accepted)
  return (classes & all) === all ? 'A' + lettersOf(classes & ~(all | HIDDEN_BY_ALL)) : lettersOf(classes)
}
