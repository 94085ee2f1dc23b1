import { OK } from '../../../protocol/reply'
import { dropBrokenTies, seriesAt } from '../ties'
import { Rule } from '../value/rule'
import { announce, editSeries, seriesError, type SeriesHandlers } from './access'
import { checkArity, Options, required, toTime } from './options'
import { readAggregation } from './range-options'

export const ruleHandlers: SeriesHandlers = {
  'ts.createrule'(call) {
    checkArity(call, 6, 7)
    const words = new Options(call).after('aggregation')
    if (!words) checkArity(call, Infinity)
    const buckets = readAggregation(words!)
    const alignment = call.argv.length === 7 ? required(toTime(words![2]), "Couldn't parse alignTimestamp") : 0n
    const [from, to] = call.take(2)
    if (from === to) throw seriesError('the source key and destination key should be different')
    return editSeries(call, from, (source) => {
      dropBrokenTies(source)
      if (source.series.source !== undefined) throw seriesError('the source key already has a source rule')
      return editSeries(call, to, (destination) => {
        dropBrokenTies(destination)
        if (destination.series.rules.length > 0) throw seriesError('the destination key already has a dst rule')
        if (destination.series.source !== undefined) throw seriesError('the destination key already has a src rule')
        destination.series.source = from
        source.series.rules.push(new Rule(to, { ...buckets, alignment }))
        call.db.changed(from, 'ts.createrule:src')
        announce(call, 'ts.createrule:dest', to)
        return OK
      })
    })
  },

  'ts.deleterule'(call) {
    checkArity(call, 3, 3)
    const [from, to] = call.take(2)
    return editSeries(call, from, (source) => {
      const { db, series } = source
      dropBrokenTies(source)
      const rule = required(series.ruleFor(to), 'compaction rule does not exist')
      series.rules = series.rules.filter((each) => each !== rule)
      seriesAt(db, to)!.source = undefined
      db.changed(from, 'ts.deleterule:src')
      db.changed(to, 'ts.deleterule:dest', 0)
      return OK
    })
  },
}
