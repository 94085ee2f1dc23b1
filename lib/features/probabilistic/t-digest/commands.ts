import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { type CommandError, double, OK, type Reply } from '../../../protocol/reply'
import { type Int64, INT64_MIN } from '../../../structures/numbers'
import {
  accepted,
  checkArity,
  created,
  described,
  doubleOf,
  existing,
  indexOfWord,
  integerOf,
  reading,
  valueOf,
  writing,
} from '../access'
import { isWithin } from '../parameters'
import { IMPOSSIBLE_BYTES, sum } from '../sketch'
import { bytesFor, TDigest } from './digest'
import { Distribution } from './distribution'

const DEFAULT_COMPRESSION = 100
const MAX_OBSERVATIONS = 2 ** 63
const RANK_WHEN_EMPTY = -2

const says = (message: string): string => `ERR T-Digest: ${message}`
const failure = (message: string): CommandError => error(`T-Digest: ${message}`)
const missing = (): CommandError => failure('key does not exist')

const numberOf = (text: string, name: string): number => doubleOf(text, says(`error parsing ${name}`))
const isShare = (value: number): boolean => isWithin(value, [0, 1])

function positive(text: string | undefined, name: string): number {
  const value = integerOf(text, says(`error parsing ${name}`))
  return accepted(value, () => value > 0, says(`${name} needs to be a positive integer`))
}

function newDigest(compression: number, message: string): TDigest {
  if (bytesFor(compression) >= IMPOSSIBLE_BYTES) throw failure(message)
  return new TDigest(compression)
}

/** A digest that a query is about to compress, which a rollback must undo although it is no write. */
function toQuery(call: Call, key = call.argv[1]): TDigest {
  const entry = call.db.readEntry(key)
  const digest = existing(entry, TDigest, missing)
  if (digest.unmerged.length > 0) call.db.preserve(entry!)
  return digest
}

const distributionOf = (digest: TDigest): Distribution | undefined =>
  digest.observations > 0 ? new Distribution(digest) : undefined

/** Reads every argument after the key, and then answers each. */
function answerEach(
  call: Call,
  read: (text: string) => number,
  answer: (distribution: Distribution, argument: number) => Reply,
  ifEmpty = double(NaN),
): Reply[] {
  checkArity(call, call.remaining >= 2)
  const digest = toQuery(call)
  const given = call.argv.slice(2).map(read)
  const distribution = distributionOf(digest)
  return given.map((argument) => (distribution ? answer(distribution, argument) : ifEmpty))
}

function rank(call: Call, isReversed: boolean): Reply[] {
  const rankOf = (distribution: Distribution, value: number): Int64 => {
    const { min, max, total } = distribution
    if (value < min) return isReversed ? total : -1
    if (value > max) return isReversed ? -1 : total
    const below = distribution.cdf(value) * total
    // What Redis on x86-64 makes of a NaN as an integer.
    if (Number.isNaN(below)) return INT64_MIN
    // Either way, a half is rounded towards the end that is counted from.
    return isReversed ? total - Math.round(below) : Math.abs(Math.round(-below))
  }
  return answerEach(call, (text) => numberOf(text, 'value'), rankOf, RANK_WHEN_EMPTY)
}

function byRank(call: Call, isReversed: boolean): Reply[] {
  const read = (text: string): number =>
    accepted(integerOf(text, says('error parsing rank')), (value) => value >= 0, says('rank needs to be non negative'))
  return answerEach(call, read, (distribution, rank) => {
    const { min, max, total } = distribution
    if (rank === 0) return double(isReversed ? max : min)
    if (rank >= total) return double(isReversed ? -Infinity : Infinity)
    return double(distribution.atRank(isReversed ? total - rank - 1 : rank))
  })
}

function extreme(call: Call, which: 'min' | 'max'): Reply {
  checkArity(call, call.remaining === 1)
  const digest = existing(reading(call), TDigest, missing)
  return double(digest.observations > 0 ? digest[which] : NaN)
}

function mergeOptions(call: Call, words: readonly string[]): { compression?: number; overrides: boolean } {
  const at = indexOfWord(words, 'compression')
  const overrides = indexOfWord(words, 'override') >= 0
  if (at < 0 && !overrides && words.length > 0) throw failure('wrong keyword')
  if (at < 0) return { overrides }
  checkArity(call, at + 1 < words.length)
  return { compression: positive(words[at + 1], 'compression parameter'), overrides }
}

export const digestHandlers: Handlers = {
  'tdigest.create'(call) {
    checkArity(call, call.remaining === 1 || call.remaining === 3)
    return writing(call, (entry) => {
      if (valueOf(entry, TDigest)) throw failure('key already exists')
      const words = call.argv.slice(2)
      const at = indexOfWord(words, 'compression')
      if (words.length > 0 && at < 0) throw failure('wrong keyword')
      const compression = at < 0 ? DEFAULT_COMPRESSION : positive(words[at + 1], 'compression parameter')
      created(call, newDigest(compression, 'allocation failed'))
      return OK
    })
  },

  'tdigest.reset'(call) {
    checkArity(call, call.remaining === 1)
    return writing(call, (entry) => {
      call.db.replace(call.argv[1], new TDigest(existing(entry, TDigest, missing).compression))
      return OK
    })
  },

  'tdigest.add'(call) {
    checkArity(call, call.remaining >= 2)
    return writing(call, (entry) => {
      const digest = existing(entry, TDigest, missing)
      const values = call.argv
        .slice(2)
        .map((text) =>
          accepted(numberOf(text, 'val parameter'), Number.isFinite, says('val parameter needs to be a finite number')),
        )
      for (const value of values) digest.add(value, 1)
      return OK
    })
  },

  'tdigest.merge'(call) {
    checkArity(call, call.remaining >= 3)
    const [, key, countText, ...rest] = call.argv
    const target = valueOf(reading(call), TDigest)
    const count = positive(countText, 'numkeys')
    checkArity(call, count <= rest.length)
    const { compression, overrides } = mergeOptions(call, rest.slice(count))
    const sources = rest.slice(0, count).map((source) => {
      if (source !== key) return toQuery(call, source)
      if (!target) throw missing()
      return target
    })
    const kept = overrides ? undefined : target
    const highest = sources.reduce((most, source) => Math.max(most, source.compression), 0)
    const result = newDigest(compression ?? kept?.compression ?? highest, 'allocation of destination digest failed')
    const parts = kept ? [kept, ...sources] : sources
    if (sum(parts.map(({ observations }) => observations)) >= MAX_OBSERVATIONS) throw failure('overflow detected')
    for (const part of parts) {
      result.compress()
      for (const { mean, weight } of part.compress()) result.add(mean, weight)
    }
    created(call, result)
    call.db.changed(key, undefined)
    return OK
  },

  'tdigest.min': (call) => extreme(call, 'min'),
  'tdigest.max': (call) => extreme(call, 'max'),
  'tdigest.rank': (call) => rank(call, false),
  'tdigest.revrank': (call) => rank(call, true),
  'tdigest.byrank': (call) => byRank(call, false),
  'tdigest.byrevrank': (call) => byRank(call, true),

  'tdigest.quantile': (call) =>
    answerEach(
      call,
      (text) => accepted(numberOf(text, 'quantile'), isShare, says('quantile should be in [0,1]')),
      (distribution, share) => double(distribution.quantile(share)),
    ),

  'tdigest.cdf': (call) =>
    answerEach(
      call,
      (text) => numberOf(text, 'cdf'),
      (distribution, value) => double(distribution.cdf(value)),
    ),

  'tdigest.trimmed_mean'(call) {
    checkArity(call, call.remaining === 3)
    const digest = toQuery(call)
    const [low, high] = [numberOf(call.argv[2], 'low_cut_percentile'), numberOf(call.argv[3], 'high_cut_percentile')]
    if (!isShare(low) || !isShare(high)) throw failure('low_cut_percentile and high_cut_percentile should be in [0,1]')
    if (low >= high) throw failure('low_cut_percentile should be lower than high_cut_percentile')
    return double(distributionOf(digest)?.trimmedMean(low, high) ?? NaN)
  },

  'tdigest.info'(call) {
    checkArity(call, call.remaining === 1)
    const digest = existing(reading(call), TDigest, missing)
    return described({
      Compression: digest.compression,
      Capacity: digest.capacity,
      'Merged nodes': digest.merged.length,
      'Unmerged nodes': digest.unmerged.length,
      'Merged weight': BigInt(digest.mergedWeight),
      'Unmerged weight': BigInt(digest.unmergedWeight),
      Observations: BigInt(digest.observations),
      'Total compressions': digest.compressions,
      'Memory usage': digest.footprint,
    })
  },
}
