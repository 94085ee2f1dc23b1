import { error, syntaxError } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import type { Reply } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'
import { UINT64_MAX } from '../../structures/numbers'
import { BASIC_TYPES } from '../../structures/value'

export interface ScanOptions {
  count: number
  matches: (name: string) => boolean
  /** SCAN's TYPE, in lower case. */
  type?: string
  /** HSCAN's NOVALUES, or ZSCAN's NOSCORES. */
  omitsValues?: boolean
}

/** The test that KEYS and MATCH apply. Unlike the glob itself, a lone `*` also takes the empty name. */
export function nameFilter(pattern: string): (name: string) => boolean {
  return pattern === '*' ? () => true : (name) => matchesGlob(pattern, name)
}

/** A negative cursor counts back from 2^64, and an empty one is zero. */
function toSignedCursor(text: string): number {
  if (!/^([+-]?\d+)?$/.test(text)) throw error('invalid cursor')
  const cursor = BigInt(text)
  if (cursor > UINT64_MAX || -cursor > UINT64_MAX) throw error('invalid cursor')
  return Number(BigInt.asUintN(64, cursor))
}

export function readCursor(call: Call): number {
  const text = call.next()
  if (call.engine.traits.cursorMayBeNegative) return toSignedCursor(text)
  const digits = /^[ \t-\r]*(?:\+?(\d+)|-(0+))$/.exec(text)
  if (!digits || BigInt(digits[1] ?? 0) > UINT64_MAX) throw error('invalid cursor')
  return Number(digits[1] ?? 0)
}

function readType(call: Call, addedTypes: readonly string[]): string {
  const given = call.next()
  const type = given.toLowerCase()
  const isKnown = [...BASIC_TYPES, ...addedTypes].some((name) => name.toLowerCase() === type)
  if (call.engine.traits.scanChecksType && !isKnown) throw error(`unknown type name '${beforeNul(given)}'`)
  return type
}

/** Reads the options that follow the cursor, in any order. */
export function readScanOptions(
  call: Call,
  target: 'keys' | 'hash' | 'zset' | 'members',
  addedTypes: readonly string[] = [],
): ScanOptions {
  const options: ScanOptions = { count: 10, matches: nameFilter('*') }
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'count') options.count = call.integer()
    else if (word === 'match') options.matches = nameFilter(call.next())
    else if (word === 'type' && target === 'keys') options.type = readType(call, addedTypes)
    else if (word === 'noscores' && call.engine.traits.scanTakesNoscores) {
      if (target !== 'zset') throw error('NOSCORES option can only be used in ZSCAN')
      options.omitsValues = true
    } else if (word !== 'novalues' || call.engine.traits.scanLacksNovalues) throw syntaxError()
    else if (target === 'hash') options.omitsValues = true
    else throw error('NOVALUES option can only be used in HSCAN')
    if (options.count < 1) throw syntaxError()
  }
  return options
}

export const scanReply = (cursor: number, items: readonly Reply[]): Reply => [String(cursor), items]
