// The two ends of a compaction rule. Each names the other, and the rule counts only while both do.
import type { Database } from '../../engine/keyspace/database'
import type { Rule } from './value/rule'
import type { Sample } from './value/sample'
import { Series } from './value/series'

/** A series where it lives. */
export interface Located {
  readonly db: Database
  readonly key: string
  readonly series: Series
}

/** Undefined also for a key of another type. During a write, the series may be changed. */
export function seriesAt(db: Database, key: string): Series | undefined {
  const value = db.peek(key)?.value
  return value instanceof Series ? value : undefined
}

export const liveRules = ({ db, key, series }: Located): Rule[] =>
  series.rules.filter(({ destination }) => seriesAt(db, destination)?.source === key)

/** The rule that fills this series, if it is a compaction. */
export function feedingRule({ db, key, series }: Located): Rule | undefined {
  return series.source === undefined ? undefined : seriesAt(db, series.source)?.ruleFor(key)
}

/** For writes: forgets the ties whose other end has gone. */
export function dropBrokenTies(located: Located): void {
  const { series } = located
  if (series.rules.length > 0) series.rules = liveRules(located)
  if (!feedingRule(located)) series.source = undefined
}

/** What LATEST adds to a compaction. */
export const openBucketOf = (located: Located): Sample | undefined => feedingRule(located)?.partial
