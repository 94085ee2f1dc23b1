import { timingInForce, traffic } from '../clients/timing'
import { wrongArgument } from '../controls/checks'
import { registry } from '../controls/registry'
import { Savepoint } from '../controls/savepoint'
import { type CallSite, captureSite, transcripts } from '../controls/transcripts'
import { realMilliseconds, realTimers } from '../runtime/real-time'
import { Leftovers } from './leftovers'
import { ControlledNetwork } from './network'
import { type Plan, planOf } from './options'
import { errorFor } from './report'
import { type Outcome, Run } from './run'
import type { Schedule } from './schedule'
import { type Candidate, PLAIN_ORDER, Search } from './search'
import { bodyContext } from './timers'
import type { ExploreOptions, ExploreResult } from './types'

/** Each try at shrinking a run that never ends waits for this share of the timeout. */
const SHRINKING_TIMEOUT_SHARE = 1 / 10
/** What a run left going gets this share of the timeout to end, and is looked at this often, in milliseconds. */
const RESTING_TIMEOUT_SHARE = 1 / 10
const RESTING_STEP_MS = 2

class Exploration {
  readonly network = new ControlledNetwork(() => this.cancel())
  private savepoint: Savepoint | undefined = undefined
  private leftovers: Leftovers | undefined = undefined
  private current: Run | undefined = undefined
  private onCancelled: (() => void)[] = []

  constructor(
    private readonly body: () => unknown,
    private readonly plan: Plan,
    private readonly site: CallSite,
  ) {}

  async perform(): Promise<ExploreResult> {
    const [timing, transcript] = [timingInForce(), transcripts.current]
    let restoreHistories: (() => void)[] = []
    traffic.override = this.network
    try {
      // What was sent before the call, by clients that may still be connecting, belongs to the starting data.
      await Promise.resolve()
      await timing.whenAtRest()
      await this.idle()
      this.leftovers = new Leftovers(this.network)
      restoreHistories = registry.servers.items.map((server) => server.setHistoryAside())
      this.savepoint = new Savepoint()
      return await this.search()
    } finally {
      this.leftovers?.dismissUndecided()
      bodyContext.disable()
      this.savepoint?.release()
      for (const restore of restoreHistories) restore()
      traffic.override = undefined
      transcripts.current = transcript
      this.network.handOver(timingInForce())
      for (const resolve of this.onCancelled) resolve()
    }
  }

  private async search(): Promise<ExploreResult> {
    const { plan } = this
    const search = new Search(plan.seed, plan.replay ? 0 : plan.departures)
    const deadline = realMilliseconds() + plan.searchTime
    let candidate: Candidate | undefined = { ...PLAIN_ORDER, schedule: plan.replay ?? [] }
    let runs = 0
    do {
      const outcome = await this.run(candidate.schedule)
      runs++
      if (outcome.failure)
        throw plan.replay
          ? errorFor(outcome, { plan, runs, repeats: true, site: this.site })
          : await this.explain(outcome, runs)
      // A body whose own I/O varies may not have met every departure. Its openings then belong to another schedule.
      if (outcome.schedule.length === candidate.schedule.length) search.add(candidate, outcome.openings)
      candidate = search.next()
    } while (candidate && runs < plan.runs && realMilliseconds() < deadline)
    if (this.leftovers!.needsAnotherRun && !plan.replay) await this.runOnce([], plan)
    if (this.leftovers!.hasTimerSent) await this.rest()
    return { runs, isExhaustive: !candidate && !plan.replay }
  }

  /** Drops each departure without which the body fails in the same way, and sees whether what is left repeats. */
  private async explain(first: Outcome, runs: number): Promise<Error> {
    const threw = first.failure!.kind === 'threw'
    const plan = threw ? this.plan : { ...this.plan, timeout: this.plan.timeout * SHRINKING_TIMEOUT_SHARE }
    const failsAlike = ({ failure }: Outcome): boolean => failure?.kind === first.failure!.kind
    // If the plain order no longer passes, the schedule is not to blame.
    const plain = first.schedule.length > 0 ? await this.run([]) : first
    let best = plain.failure ? plain : first
    for (let i = 0; i < best.schedule.length && best.schedule.length > 1; i++) {
      const outcome = await this.run(best.schedule.toSpliced(i, 1), plan)
      if (failsAlike(outcome) && outcome.schedule.length > 0) [best, i] = [outcome, -1]
    }
    const repeats = !threw || failsAlike(await this.run(best.schedule))
    const { hasTimerSent } = this.leftovers!
    return errorFor(best, { plan: this.plan, runs, repeats, hasTimerSent, site: this.site })
  }

  /** A failure counts only if it comes again once what disturbed it has had time to end. */
  private async run(schedule: Schedule, plan = this.plan): Promise<Outcome> {
    const { outcome, isDisturbed } = await this.runOnce(schedule, plan)
    return outcome.failure && isDisturbed ? (await this.runOnce(schedule, plan)).outcome : outcome
  }

  private async runOnce(schedule: Schedule, plan: Plan): Promise<{ outcome: Outcome; isDisturbed: boolean }> {
    const leftovers = this.leftovers!
    this.checkNotCancelled()
    const run = (this.current = new Run(schedule, plan, this.network))
    leftovers.beforeRun()
    const outcome = await run.perform(() => bodyContext.run(true, this.body))
    const isDisturbed = leftovers.hasDisturbedRun
    leftovers.watch(run.timers)
    if (outcome.failure) await this.rest()
    leftovers.afterRun()
    if (outcome.failure) {
      leftovers.endWaits()
      // The data has gone back, so a flow that was waiting for a lock can end too.
      await this.idle()
      await this.rest()
    } else this.savepoint!.rollBack()
    if (this.network.isBusy) await this.idle()
    this.checkNotCancelled()
    return { outcome, isDisturbed }
  }

  /** Waits for the flows that go on after the body has ended. */
  private async rest(): Promise<void> {
    const deadline = realMilliseconds() + this.plan.timeout * RESTING_TIMEOUT_SHARE
    while (realMilliseconds() < deadline && this.leftovers!.hasTimerBy(deadline) && this.onCancelled.length === 0) {
      await this.idle(() => new Promise((resolve) => realTimers.setTimeout(resolve, RESTING_STEP_MS)))
    }
    this.savepoint!.rollBack()
  }

  /** Lets all that is on its way arrive. */
  private async idle(wait: () => unknown = () => undefined): Promise<void> {
    const run = new Run([], this.plan, this.network)
    await run.perform(wait)
    this.leftovers?.watch(run.timers)
  }

  private cancel(): Promise<void> {
    this.current?.end()
    return new Promise((resolve) => this.onCancelled.push(resolve))
  }

  private checkNotCancelled(): void {
    if (this.onCancelled.length > 0)
      throw new Error('ioredis-double: the test ended while explore() was still running.')
  }
}

export async function explore(body: () => unknown, options: ExploreOptions): Promise<ExploreResult> {
  if (typeof body !== 'function') throw wrongArgument('the body of explore()', 'a function', body)
  const plan = planOf(options)
  if (traffic.override) throw new Error('ioredis-double: explore() is running already. Await one call before the next.')
  return new Exploration(body, plan, captureSite()).perform()
}
