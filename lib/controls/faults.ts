import type { Interference } from '../engine/clients/interference'
import type { Engine } from '../engine/engine'
import { toBytes } from '../protocol/bytes'
import { checkDuration, checkInteger, checkOptions, wrongArgument } from './checks'
import type { CommandMatch } from './match'
import { compileMatch, type Sighting } from './matcher'

/** Chooses the commands that a fault acts on. */
export interface FaultMatch extends CommandMatch {
  /** How many commands the fault acts on before it ends. By default it does not end. */
  times?: number
  /** How many matching commands pass before the fault first acts. The default is none. */
  skip?: number
}

/** Takes its fault away. */
export type FaultRemover = () => void

interface Rule {
  readonly matches: (sighting: Sighting) => boolean
  readonly effect: Interference
  skip: number
  times: number
}

/** Rules that make commands go wrong. Each acts on what clients send or, with `source`, on what scripts run. */
export class Faults {
  readonly #engine: Engine
  readonly #rules = new Set<Rule>()

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine
  }

  /** @internal */
  get isEmpty(): boolean {
    return this.#rules.size === 0
  }

  /** The command is refused with this error, and does not run. The message starts with a code such as `LOADING`. */
  fail(match: FaultMatch, message: string | Error = 'ERR injected failure'): FaultRemover {
    const text: unknown = typeof message === 'string' ? message : message?.message
    if (typeof text !== 'string' || text === '') throw wrongArgument('the error of faults.fail()', 'a message', message)
    return this.#add(match, { error: toBytes(text) })
  }

  /** The command runs at once, and its reply is late by the server's clock. Later replies wait behind it. */
  delay(match: FaultMatch, milliseconds: number): FaultRemover {
    return this.#add(match, { delay: Math.ceil(checkDuration('the time of faults.delay()', milliseconds)) })
  }

  /** The command counts as having taken this much longer, in SLOWLOG, LATENCY and INFO. Nobody waits. */
  slow(match: FaultMatch, milliseconds: number): FaultRemover {
    return this.#add(match, { extraTime: checkDuration('the time of faults.slow()', milliseconds) })
  }

  /** The connection drops with no reply: before the command runs, which is the default, or after. */
  disconnect(match: FaultMatch, options: { when?: 'before' | 'after' } = {}): FaultRemover {
    checkOptions('the options of faults.disconnect()', options, ['when'])
    const { when = 'before' } = options
    if (when !== 'before' && when !== 'after') throw wrongArgument("'when'", "'before' or 'after'", when)
    return this.#add(match, { disconnect: when })
  }

  /** Removes every fault. */
  clear(): void {
    this.#rules.clear()
  }

  /** Returns what puts the present rules back, with the counts that they have now. @internal */
  save(): () => void {
    const saved = Array.from(this.#rules, (rule) => ({ rule, skip: rule.skip, times: rule.times }))
    return () => {
      this.#rules.clear()
      for (const { rule, skip, times } of saved) this.#rules.add(Object.assign(rule, { skip, times }))
    }
  }

  /**
   * What the rules do to a command, which uses them up. Of several rules of one kind the oldest acts.
   * @internal
   */
  strike(sighting: Sighting): Interference | undefined {
    let combined: Interference | undefined
    for (const rule of this.#rules) {
      const isShadowed = combined !== undefined && Object.keys(rule.effect).some((kind) => kind in combined!)
      if (isShadowed || !rule.matches(sighting) || rule.skip-- > 0) continue
      if (--rule.times === 0) this.#rules.delete(rule)
      combined = { ...combined, ...rule.effect }
    }
    return combined
  }

  #add(match: FaultMatch, effect: Interference): FaultRemover {
    const matches = compileMatch(this.#engine, match, ['client'], ['times', 'skip'])
    const { times = Infinity, skip = 0 } = match
    if (times !== Infinity) checkInteger("'times'", times, 1)
    const rule = { matches, effect, times, skip: checkInteger("'skip'", skip, 0) }
    this.#rules.add(rule)
    return () => void this.#rules.delete(rule)
  }
}
