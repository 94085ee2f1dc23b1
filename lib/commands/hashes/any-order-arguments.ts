// The arguments of HEXPIRE, HGETEX and HSETEX on a server that takes options both before and after the fields.
import { error, wrongArity } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { EXPIRY_CONDITIONS, isTimeUnit } from '../shared/expiry-time'
import { type ExpireArguments, type GetArguments, readFieldExpiry, type SetArguments } from './field-arguments'

const MAX_COUNT = 2 ** 31 - 1

/** The options of HGETEX and HSETEX. Each knows those of the other, and refuses them in other words. */
const ACCESS_OPTIONS = ['persist', 'keepttl', 'fnx', 'fxx']

const unknownArgument = (given: string): Error => error(`unknown argument: ${beforeNul(given)}`)

const unknownAccessOption = (given: string): Error =>
  ACCESS_OPTIONS.includes(given.toLowerCase()) ? error('unknown argument') : unknownArgument(given)

/** Returns what `readList` finds after FIELDS. Every other word goes to `readOption`. */
function readAround(call: Call, readList: () => string[], readOption: (word: string, given: string) => void): string[] {
  let list: string[] | undefined
  while (call.hasMore) {
    const given = call.next()
    const word = given.toLowerCase()
    if (word !== 'fields') readOption(word, given)
    else if (list) throw error('FIELDS keyword specified multiple times')
    else list = readList()
  }
  if (!list) throw error('missing FIELDS argument')
  return list
}

function takeList(call: Call, length: number): string[] {
  if (length > call.remaining) throw error('wrong number of arguments')
  return call.take(length)
}

function readAccessList(call: Call, wordsPerField: number): string[] {
  if (!call.hasMore) throw wrongArity(call.command.name)
  return takeList(call, wordsPerField * call.integerIn(1, MAX_COUNT, 'invalid number of fields'))
}

function readLifetime<Word extends string>(call: Call, word: string, other: Word, isRepeated: boolean): number | Word {
  if (isRepeated) throw error(`Only one of EX, PX, EXAT, PXAT or ${other.toUpperCase()} arguments can be specified`)
  if (!isTimeUnit(word)) return other
  if (!call.hasMore) throw error('missing expire time')
  return readFieldExpiry(call, word)
}

export function readExpireArguments(call: Call): ExpireArguments {
  const conditions = new Set<string>()
  const readList = (): string[] => {
    if (call.remaining < 2) throw error('FIELDS requires at least numfields and one field argument')
    return takeList(call, call.integerIn(1, MAX_COUNT, 'Parameter `numFields` should be greater than 0'))
  }
  const fields = readAround(call, readList, (word, given) => {
    if (!EXPIRY_CONDITIONS.has(word)) throw unknownArgument(given)
    conditions.add(word)
  })
  if (conditions.size > 1) throw error('Multiple condition flags specified')
  return { fields, condition: EXPIRY_CONDITIONS.get([...conditions][0]) }
}

export function readGetArguments(call: Call): GetArguments {
  let expiry: GetArguments['expiry']
  const readOption = (word: string, given: string): void => {
    if (word !== 'persist' && !isTimeUnit(word)) throw unknownAccessOption(given)
    expiry = readLifetime(call, word, 'persist', expiry !== undefined)
  }
  const fields = readAround(call, () => readAccessList(call, 1), readOption)
  return { fields, expiry }
}

export function readSetArguments(call: Call): SetArguments {
  let expiry: SetArguments['expiry']
  let condition: SetArguments['condition']
  const readOption = (word: string, given: string): void => {
    if (word === 'keepttl' || isTimeUnit(word)) expiry = readLifetime(call, word, 'keepttl', expiry !== undefined)
    else if (word !== 'fnx' && word !== 'fxx') throw unknownAccessOption(given)
    else if (condition) throw error('Only one of FXX or FNX arguments can be specified')
    else condition = word
  }
  const items = readAround(call, () => readAccessList(call, 2), readOption)
  return { items, condition, expiry }
}
