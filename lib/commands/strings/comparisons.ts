// The tests of a key's present value that SET and DELEX take on newer servers.
import { error } from '../../engine/errors'
import type { StringValue } from '../../structures/value'

export type Comparison = 'ifeq' | 'ifne' | 'ifdeq' | 'ifdne'

const DIGEST_LENGTH = 16

export function isComparison(word: string): word is Comparison {
  return word === 'ifeq' || word === 'ifne' || word === 'ifdeq' || word === 'ifdne'
}

export function digestOf(value: StringValue): string {
  const { xxh3 } = require('../../structures/xxh3') as typeof import('../../structures/xxh3')
  return xxh3(Buffer.from(value.toString(), 'latin1')).toString(16).padStart(DIGEST_LENGTH, '0')
}

/** A missing value equals nothing. */
export function satisfies(value: StringValue | undefined, comparison: Comparison, operand: string): boolean {
  const wantsEqual = comparison === 'ifeq' || comparison === 'ifdeq'
  if (value === undefined) return !wantsEqual
  if (comparison === 'ifeq' || comparison === 'ifne') return (value.toString() === operand) === wantsEqual
  if (operand.length !== DIGEST_LENGTH) throw error(`must be exactly ${DIGEST_LENGTH} hexadecimal characters`)
  return (digestOf(value) === operand.toLowerCase()) === wantsEqual
}
