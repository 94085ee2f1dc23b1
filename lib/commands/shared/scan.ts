import { error, syntaxError } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { Reply } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'
import { UINT64_MAX } from '../../structures/numbers'

export interface ScanOptions {
  count: number
  matches: (name: string) => boolean
  /** SCAN's TYPE, in lower case. */
  type?: string
  /** HSCAN's NOVALUES. */
  omitsValues?: boolean
}

/** The test that KEYS and MATCH apply. Unlike the glob itself, a lone `*` also takes the empty name. */
export function nameFilter(pattern: string): (name: string) => boolean {
  return pattern === '*' ? () => true : (name) => matchesGlob(pattern, name)
}

export function readCursor(call: Call): number {
  const text = call.next()
  const digits = /^[ \t-\r]*(?:\+?(\d+)|-(0+))$/.exec(text)
  if (!digits || BigInt(digits[1] ?? 0) > UINT64_MAX) throw error('invalid cursor')
  return Number(digits[1] ?? 0)
}

/** Reads the options that follow the cursor, in any order. */
export function readScanOptions(call: Call, target: 'keys' | 'hash' | 'members'): ScanOptions {
  const options: ScanOptions = { count: 10, matches: nameFilter('*') }
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'count') options.count = call.integer()
    else if (word === 'match') options.matches = nameFilter(call.next())
    else if (word === 'type' && target === 'keys') options.type = call.keyword()
    else if (word !== 'novalues') throw syntaxError()
    else if (target === 'hash') options.omitsValues = true
    else throw error('NOVALUES option can only be used in HSCAN')
    if (options.count < 1) throw syntaxError()
  }
  return options
}

export const scanReply = (cursor: number, items: readonly Reply[]): Reply => [String(cursor), items]
