// The arguments of Valkey's commands of field expiry.
import { toInt64 } from '../../engine/commands/arguments'
import { error, syntaxError, unsupported } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { invalidExpireTime, isTimeUnit, type TimeUnit, toTimestamp } from '../shared/expiry-time'

export interface AccessOptions {
  keyCondition?: string
  fieldCondition?: string
  ttl?: string
  amount?: string
}

const miscount = (): Error => error('numfields should be greater than 0 and match the provided number of fields')

/** Reads a count, and the fields that end the command. */
export function readCountedList(call: Call, wordsPerField = 1, refusal = miscount): string[] {
  const count = call.integer()
  if (count < 1 || count * wordsPerField !== call.remaining) throw refusal()
  return call.rest()
}

/** Reads `FIELDS count field...`, for a command that has no options. */
export function readFieldList(call: Call, refusal = miscount): string[] {
  call.choice(['fields'])
  return readCountedList(call, 1, refusal)
}

/** Reads up to and including FIELDS, and returns the words before it. */
export function takeOptionWords(call: Call): string[] {
  const words: string[] = []
  while (call.remaining > 1) {
    if (call.accept('fields')) return words
    words.push(call.next())
  }
  throw miscount()
}

/** An option may be repeated, but not joined by a rival. */
export function readAccessOptions(call: Call, command: 'hgetex' | 'hsetex'): AccessOptions {
  const options: AccessOptions = {}
  const choose = (group: keyof AccessOptions, word: string): void => {
    if ((options[group] ??= word) !== word) throw syntaxError()
  }
  const isSet = command === 'hsetex'
  // Valkey takes a key that is named `fields` for the keyword as well.
  const words = call.argv[1].toLowerCase() === 'fields' ? [] : takeOptionWords(call)
  for (let i = 0; i < words.length; i++) {
    const word = words[i].toLowerCase()
    if (isSet && (word === 'nx' || word === 'xx')) choose('keyCondition', word)
    else if (isSet && (word === 'fnx' || word === 'fxx')) choose('fieldCondition', word)
    else if (word === (isSet ? 'keepttl' : 'persist')) choose('ttl', word)
    else if (isTimeUnit(word) && i + 1 < words.length) {
      choose('ttl', word)
      options.amount = words[++i]
    } else throw syntaxError()
  }
  return options
}

/** Converts an amount of `unit` to milliseconds since the epoch. */
export function toFieldExpiry(call: Call, text: string, unit: TimeUnit): number {
  const amount = toInt64(text)
  if (amount < 0) throw invalidExpireTime(call)
  const at = toTimestamp(call, amount, unit)
  if (at > Number.MAX_SAFE_INTEGER) throw unsupported('a field that expires 2^53 milliseconds or more after 1970')
  return Number(at)
}

export function expiryOf(call: Call, { ttl, amount }: AccessOptions): number | undefined {
  return amount === undefined ? undefined : toFieldExpiry(call, amount, ttl as TimeUnit)
}
