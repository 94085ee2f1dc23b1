import { timingInForce, traffic } from '../clients/timing'
import { wrongArgument } from '../controls/checks'
import { registry } from '../controls/registry'
import { Savepoint } from '../controls/savepoint'
import { type CallSite, captureSite, transcripts } from '../controls/transcripts'
import { realMilliseconds } from '../runtime/real-time'
import { ControlledNetwork } from './network'
import { type Plan, planOf } from './options'
import { errorFor } from './report'
import { type Outcome, Run } from './run'
import type { Schedule } from './schedule'
import { Search } from './search'
import type { ExploreOptions, ExploreResult } from './types'
import { connectedClients } from './waits'

/** Each try at shrinking a run that never ends waits for this share of the timeout. */
const SHRINKING_TIMEOUT_SHARE = 1 / 10

class Exploration {
  readonly network = new ControlledNetwork(() => this.cancel())
  private savepoint: Savepoint | undefined = undefined
  private outsiders = new Set<object>()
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
      this.outsiders = new Set(connectedClients().map(({ connection }) => connection!.peer))
      restoreHistories = registry.servers.items.map((server) => server.setHistoryAside())
      this.savepoint = new Savepoint()
      return await this.search()
    } finally {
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
    let schedule: Schedule | undefined = plan.replay ?? []
    let runs = 0
    do {
      const outcome = await this.run(schedule)
      runs++
      if (outcome.failure)
        throw plan.replay
          ? errorFor(outcome, { plan, runs, repeats: true, site: this.site })
          : await this.explain(outcome, runs)
      // A body whose own I/O varies may not have met every departure. Its openings then belong to another schedule.
      if (outcome.schedule.length === schedule.length) search.add(schedule, outcome.openings)
      schedule = search.next()
    } while (schedule && runs < plan.runs && realMilliseconds() < deadline)
    return { runs, isExhaustive: !schedule && !plan.replay }
  }

  /** Drops each departure without which the body fails in the same way, and sees whether what is left repeats. */
  private async explain(first: Outcome, runs: number): Promise<Error> {
    const threw = first.failure!.kind === 'threw'
    const plan = threw ? this.plan : { ...this.plan, timeout: this.plan.timeout * SHRINKING_TIMEOUT_SHARE }
    const failsAlike = ({ failure }: Outcome): boolean => failure?.kind === first.failure!.kind
    let best = first
    // The plain order has passed, so one departure at least is needed.
    for (let i = 0; i < best.schedule.length && best.schedule.length > 1; i++) {
      const outcome = await this.run(best.schedule.toSpliced(i, 1), plan)
      if (failsAlike(outcome) && outcome.schedule.length > 0) [best, i] = [outcome, -1]
    }
    const repeats = !threw || failsAlike(await this.run(best.schedule))
    return errorFor(best, { plan: this.plan, runs, repeats, site: this.site })
  }

  private async run(schedule: Schedule, plan = this.plan): Promise<Outcome> {
    this.checkNotCancelled()
    const outcome = await (this.current = new Run(schedule, plan, this.network)).perform(this.body)
    this.abandonLeftovers()
    this.savepoint!.rollBack()
    if (this.network.isBusy) await this.idle()
    this.checkNotCancelled()
    return outcome
  }

  /** Lets all that is on its way arrive. */
  private async idle(): Promise<void> {
    await new Run([], this.plan, this.network).perform(() => undefined)
  }

  /** A client that a run made and left listening would take the next run's jobs and messages. */
  private abandonLeftovers(): void {
    for (const line of this.network.opened.splice(0)) {
      const { client, peer, server } = line
      if (!client || this.outsiders.has(peer)) continue
      if (client.blocked) line.abandon()
      else server!.engine.pubsub.unsubscribeAll(client)
    }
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
