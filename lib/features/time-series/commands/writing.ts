import { CommandError, isErrorReply, OK, type Reply } from '../../../protocol/reply'
import { compactAppended, compactDeleted, compactUpserted } from '../compaction'
import { dropBrokenTies, type Located } from '../ties'
import { bucketAt } from '../value/aggregation'
import type { Sample } from '../value/sample'
import { Series } from '../value/series'
import { announce, editSeries, mayAccess, type SeriesCall, seriesError, type SeriesHandlers, touching } from './access'
import { checkArity, Options, required, toDouble, toInteger, toTime } from './options'
import { readInterval } from './range-options'
import { createForSample, createSeries, readDuplicatePolicy, readSettings } from './settings'
import type { DuplicatePolicy } from '../value/duplicate-policy'

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i

function toSample(timeText: string, valueText: string): Sample {
  const value = Number(valueText)
  if (!JSON_NUMBER.test(valueText) || !Number.isFinite(value)) throw seriesError('invalid value')
  const time = required(toInteger(timeText), 'invalid timestamp')
  if (time < 0n) throw seriesError('invalid timestamp, must be a nonnegative integer')
  return { time, value }
}

const resolveTime = (call: SeriesCall, text: string): string => (text === '*' ? String(Math.floor(call.now)) : text)

function merged(policy: DuplicatePolicy, old: number, value: number): number {
  switch (policy) {
    case 'block':
      throw seriesError('Error at upsert, update is not supported when DUPLICATE_POLICY is set to BLOCK mode')
    case 'first':
      return old
    case 'last':
      return value
    case 'min':
      return old < value ? old : value
    case 'max':
      return old > value ? old : value
    case 'sum':
      return old + value
  }
}

function isTooClose({ settings, samples: { last }, source }: Series, { time, value }: Sample): boolean {
  if (!last || source !== undefined || time < last.time) return false
  return (
    time - last.time <= settings.ignoredTimeDifference &&
    Math.abs(value - last.value) <= settings.ignoredValueDifference
  )
}

/** Redis takes a destination that the user may not read for one that has gone, and deletes its rule. */
function dropUnusableRules(call: SeriesCall, located: Located): void {
  const { db, key, series } = located
  for (const { destination } of series.rules) {
    // The lookup is for the `keymiss` event of a destination that has gone.
    if (!db.readEntry(destination) || mayAccess(call, destination, 'read')) continue
    series.rules = series.rules.filter((rule) => rule.destination !== destination)
    call.engine.effects.record(db.index, ['TS.DELETERULE', key, destination])
  }
  dropBrokenTies(located)
}

/** Returns the time that the reply gives. */
function addSample(call: SeriesCall, located: Located, sample: Sample, override?: DuplicatePolicy): bigint {
  const { db, key, series } = located
  const { time } = sample
  if (time < series.retainedFrom) throw seriesError('Timestamp is older than retention')
  const policy = override ?? series.settings.duplicatePolicy ?? call.engine.config.values['ts-duplicate-policy']
  if (policy === 'last' && isTooClose(series, sample)) return series.lastTime
  if (series.isNewest(time)) {
    series.store(sample)
    dropUnusableRules(call, located)
    compactAppended(located, sample)
  } else {
    const old = series.samples.firstBetween(time, time)
    series.store(old ? { time, value: merged(policy, old.value, sample.value) } : sample)
    dropUnusableRules(call, located)
    compactUpserted(located, time)
  }
  db.changedMetadata(key, undefined)
  return time
}

/** The reply of one write, which may be its error. */
function attempt(write: () => Reply): Reply {
  try {
    return write()
  } catch (thrown) {
    if (thrown instanceof CommandError) return thrown
    throw thrown
  }
}

function existingSeries({ db }: SeriesCall, key: string): Located {
  const series = db.editEntry(key)?.value
  if (!(series instanceof Series)) throw seriesError('the key is not a TSDB key')
  return { db, key, series }
}

/** Runs a write that has had its times put in `argv`, and records it in that form if it changes anything. */
function recordedAs(call: SeriesCall, argv: readonly string[], write: () => Reply): Reply {
  const changesBefore = call.engine.changes
  const reply = attempt(write)
  if (call.engine.changes !== changesBefore) call.propagateAs(argv)
  return reply
}

function increment(call: SeriesCall, sign: 1 | -1): Reply {
  checkArity(call, 3)
  const argv = [...call.argv]
  const [, key, amount] = argv
  let place = new Options(call).indexOf('timestamp') + 1
  if (place === 0) {
    // Ahead of the other options, since LABELS takes all that follows it.
    argv.splice(3, 0, 'TIMESTAMP', '*')
    place = 4
  }
  if (place < argv.length) argv[place] = resolveTime(call, argv[place])
  return recordedAs(call, argv, () => {
    if (!call.db.editEntry(key)) createForSample(call, key)
    const { located, sample } = editSeries(call, key, (found) => {
      const change = required(toDouble(amount), 'invalid increase/decrease value')
      const time = required(toTime(argv[place]), 'invalid timestamp')
      if (time < found.series.lastTime)
        throw new CommandError('TSDB: timestamp must be equal to or higher than the maximum existing timestamp')
      return { located: found, sample: { time, value: (found.series.samples.last?.value ?? 0) + sign * change } }
    })
    const time = addSample(call, located, sample, 'last')
    announce(call, call.command.name, key)
    return time
  })
}

/** A rule could not work out again a bucket that has lost samples to retention. */
function checkDeletable({ rules, retainedFrom }: Series, from: bigint): void {
  if (rules.every(({ aggregation }) => bucketAt(from, aggregation).start >= retainedFrom)) return
  throw seriesError(
    'When a series has compactions, deleting samples or compaction buckets beyond the series retention period is not possible',
  )
}

export const writingHandlers: SeriesHandlers = {
  'ts.create'(call) {
    checkArity(call, 2)
    const settings = readSettings(call)
    const key = call.next()
    touching(call, key, () => {
      if (call.db.editEntry(key)) throw seriesError('key already exists')
      createSeries(call, key, settings)
    })
    announce(call, 'ts.create', key)
    return OK
  },

  'ts.alter'(call) {
    checkArity(call, 2)
    const given = readSettings(call)
    return editSeries(call, call.next(), ({ db, key, series }) => {
      series.settings = { ...series.settings, ...given, isCompressed: series.settings.isCompressed }
      db.changed(key, 'ts.alter')
      return OK
    })
  },

  'ts.add'(call) {
    checkArity(call, 4)
    const argv = [...call.argv]
    argv[2] = resolveTime(call, argv[2])
    const [, key, time, value] = argv
    const reply = recordedAs(call, argv, () =>
      touching(call, key, () => {
        const sample = toSample(time, value)
        if (!call.db.editEntry(key)) return addSample(call, createForSample(call, key), sample)
        const located = existingSeries(call, key)
        return addSample(call, located, sample, readDuplicatePolicy(new Options(call), 'on_duplicate'))
      }),
    )
    announce(call, 'ts.add', key)
    return reply
  },

  'ts.madd'(call) {
    checkArity(call, call.remaining % 3 === 0 ? 4 : Infinity)
    const { argv } = call
    const keys: string[] = []
    const written = [argv[0]]
    const replies: Reply[] = []
    while (call.hasMore) {
      const [key, time, value] = [call.next(), resolveTime(call, call.next()), call.next()]
      const reply = attempt(() =>
        touching(call, key, () => {
          const sample = toSample(time, value)
          return addSample(call, existingSeries(call, key), sample)
        }),
      )
      if (!isErrorReply(reply)) written.push(key, time, value)
      replies.push(reply)
      keys.push(key)
    }
    if (written.length > 1) call.propagateAs(written)
    for (const key of keys) announce(call, 'ts.add', key)
    return replies
  },

  'ts.incrby': (call) => increment(call, 1),
  'ts.decrby': (call) => increment(call, -1),

  'ts.del'(call) {
    checkArity(call, 4, 4)
    const { from, to } = readInterval(call.argv.slice(2))
    return editSeries(call, call.next(), (located) => {
      const { db, key, series } = located
      checkDeletable(series, from)
      dropUnusableRules(call, located)
      const { lastTime } = series
      const removed = series.samples.remove(from, to)
      compactDeleted(located, from, to, lastTime)
      db.changed(key, 'ts.del')
      return removed
    })
  },
}
