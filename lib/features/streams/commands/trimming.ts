import { error } from '../../../engine/errors'
import type { Call } from '../../../engine/handlers'
import { formatId } from '../value/id'
import type { Retention, StreamValue } from '../value/stream'
import { toId } from './ids'
import { acceptPolicy, type ReferencePolicy, release } from './references'

/** Without LIMIT, an approximate trim removes about this many nodes at most. */
const DEFAULT_NODE_LIMIT = 100
const LIMIT_FOR_UNBOUNDED_NODES = 10_000
const LARGEST_DEFAULT_LIMIT = 1_000_000

/** The options that XADD and XTRIM share. */
export class Trimming {
  private keep: Retention | undefined = undefined
  private isApproximate = false
  private limit: number | undefined = undefined
  private policy: ReferencePolicy | undefined = undefined

  constructor(private readonly call: Call<'isReplaying'>) {}

  /** Consumes the next option if it is about trimming. */
  acceptOption(): boolean {
    const { call } = this
    const { traits } = call.engine
    if (traits.trimTakesReferencePolicy && !this.policy) {
      this.policy = acceptPolicy(call)
      if (this.policy) return true
    }
    if (call.remaining < 2) return false
    if (call.accept('maxlen')) {
      this.readPrecision()
      this.keep = { maxLength: this.readAmount('MAXLEN') }
    } else if (traits.streamsLackOptionsOf62) return false
    else if (call.accept('minid')) {
      this.readPrecision()
      this.keep = { minId: toId(call.next()) }
    } else if (call.accept('limit')) this.limit = this.readAmount('LIMIT')
    else return false
    return true
  }

  validate({ isRequired }: { isRequired: boolean }): void {
    if (this.limit && !this.keep) {
      throw error('syntax error, LIMIT cannot be used without specifying a trimming strategy')
    }
    if (isRequired && !this.keep) {
      throw this.call.engine.traits.streamsLackOptionsOf62
        ? error('XTRIM called without an option to trim the stream')
        : error('syntax error, XTRIM must be called with a trimming strategy')
    }
    // Redis logs an approximate trim as an exact one, and leaves its LIMIT in place.
    if (this.limit !== undefined && !this.isApproximate && !this.call.engine.isReplaying) {
      throw error('syntax error, LIMIT cannot be used without the special ~ option')
    }
  }

  /** Returns how many entries went. */
  apply(stream: StreamValue): number {
    if (!this.keep) return 0
    const { policy } = this
    if (policy && policy !== 'keepref') {
      const limit = this.isApproximate ? this.entryLimit() : Infinity
      return stream.trimEach(this.keep, limit, (id) => release(stream, id, policy))
    }
    return this.isApproximate ? stream.trimNodes(this.keep, this.entryLimit()) : stream.trim(this.keep)
  }

  /** Options that trim another copy to what `apply` left of `stream`, however that copy's nodes are divided. */
  exactOptions(stream: StreamValue): string[] {
    const { keep, policy } = this
    if (!keep) return []
    if (policy && policy !== 'keepref') return ['MAXLEN', '=', String(stream.size), policy.toUpperCase()]
    if ('minId' in keep && !this.isApproximate) return ['MINID', '=', formatId(keep.minId)]
    if ('minId' in keep && stream.size > 0) return ['MINID', '=', formatId(stream.firstId)]
    return ['MAXLEN', '=', String(stream.size)]
  }

  private entryLimit(): number {
    if (this.limit !== undefined) return this.limit || Infinity
    if (this.call.engine.traits.streamsLackOptionsOf62) return Infinity
    const perNode = this.call.engine.config.values['stream-node-max-entries']
    return Math.min(DEFAULT_NODE_LIMIT * perNode || LIMIT_FOR_UNBOUNDED_NODES, LARGEST_DEFAULT_LIMIT)
  }

  private readPrecision(): void {
    const { call } = this
    if (this.keep && !call.engine.traits.streamsLackOptionsOf62) {
      throw error('syntax error, MAXLEN and MINID options at the same time are not compatible')
    }
    if (call.remaining < 2) return
    this.isApproximate = call.accept('~')
    if (!this.isApproximate) call.accept('=')
  }

  private readAmount(option: string): number {
    const amount = this.call.integer()
    if (amount < 0) throw error(`The ${option} argument must be >= 0.`)
    return amount
  }
}
