import { INT64_MAX } from '../../../structures/numbers'
import type { Collection, Decoder, Value } from '../../../structures/value'
import { describe } from '../data'
import { Chunk } from './chunk'
import type { Rule } from './rule'
import { later, type Sample } from './sample'
import { SampleStore } from './sample-store'
import type { DuplicatePolicy } from './duplicate-policy'

export type Label = readonly [name: string, value: string]

export interface Settings {
  /** 0 keeps samples for ever. */
  readonly retention: bigint
  readonly chunkSize: number
  readonly isCompressed: boolean
  /** Only a series that the compaction policy made has none, and follows the server's. */
  readonly duplicatePolicy: DuplicatePolicy | undefined
  readonly ignoredTimeDifference: bigint
  readonly ignoredValueDifference: number
  readonly labels: readonly Label[]
}

/** Those of a server that has not been configured. */
export const PLAIN_SETTINGS: Settings = {
  retention: 0n,
  chunkSize: 4096,
  isCompressed: true,
  duplicatePolicy: 'block',
  ignoredTimeDifference: 0n,
  ignoredValueDifference: 0,
  labels: [],
}

/** What Redis takes, roughly, for each part beside the samples. */
const Bytes = { series: 648, chunk: 112, label: 80, rule: 72 } as const

/**
 * A time series. It names the keys that it has rules with. Such a tie holds only while the series at the other end
 * names this one too, so a key that is deleted or replaced needs to tell nobody.
 */
export class Series implements Collection {
  readonly type = 'TSDB-TYPE'
  readonly encoding = 'raw'
  readonly outlivesElements = true
  rules: Rule[] = []
  /** The key of which this is a compaction. */
  source: string | undefined = undefined

  constructor(
    public settings: Settings,
    readonly samples = new SampleStore([new Chunk(settings.isCompressed, settings.chunkSize)]),
  ) {}

  get size(): number {
    return this.samples.size
  }

  get footprint(): number {
    const { samples, settings, rules } = this
    const parts = samples.chunks.length * Bytes.chunk + settings.labels.length * Bytes.label + rules.length * Bytes.rule
    return Bytes.series + parts + samples.bytes
  }

  get lastTime(): bigint {
    return this.samples.last?.time ?? 0n
  }

  /** Older samples are hidden, and go when their whole chunk is older. */
  get retainedFrom(): bigint {
    const { retention } = this.settings
    return retention === 0n ? 0n : later(this.lastTime - retention, 0n)
  }

  /** The samples within both the range and the retention period. */
  between(from = 0n, to = INT64_MAX, isReversed = false): Generator<Sample> {
    return this.samples.between(later(from, this.retainedFrom), to, isReversed)
  }

  before(time: bigint): Sample | undefined {
    return this.samples.firstBetween(this.retainedFrom, time - 1n, true)
  }

  atOrAfter(time: bigint): Sample | undefined {
    return this.samples.firstBetween(later(time, this.retainedFrom), INT64_MAX)
  }

  /** Whether a sample at `time` would follow all the others. */
  isNewest(time: bigint): boolean {
    return this.size === 0 || time > this.lastTime
  }

  /** Adds or replaces a sample, without regard to rules or policies. */
  store(sample: Sample): void {
    const { samples, settings, retainedFrom } = this
    if (!this.isNewest(sample.time)) samples.put(sample, settings.chunkSize)
    else if (samples.append(sample, settings.chunkSize)) samples.dropChunksBefore(retainedFrom)
  }

  clone(): Series {
    return Object.assign(this.withoutTies(), { source: this.source, rules: this.rules.map((rule) => rule.clone()) })
  }

  withoutTies(): Series {
    return new Series(this.settings, this.samples.clone())
  }

  renameTies(from: string, to: string, edit: (key: string) => Value | undefined): void {
    const source = this.source === undefined ? undefined : edit(this.source)
    const feeding = source instanceof Series ? source.ruleFor(from) : undefined
    if (feeding) feeding.destination = to
    for (const rule of this.rules) {
      const destination = edit(rule.destination)
      if (destination instanceof Series && destination.source === from) destination.source = to
    }
  }

  ruleFor(destination: string): Rule | undefined {
    return this.rules.find((rule) => rule.destination === destination)
  }

  *rows(): Generator<string[]> {
    yield this.settings.labels.flat()
    for (const { time, value } of this.between()) yield [String(time), String(value)]
  }

  toData(decoder: Decoder): unknown {
    return decoder.object([['$timeseries', describe(this, PLAIN_SETTINGS, decoder)]])
  }
}
