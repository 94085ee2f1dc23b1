// One run of the body, under one schedule.
import { registry } from '../controls/registry'
import { Transcript } from '../controls/transcript/transcript'
import { transcripts } from '../controls/transcripts'
import { areTimersFaked } from '../runtime/fakes'
import { realMilliseconds } from '../runtime/real-time'
import { Conductor, MAX_OVERTAKERS } from './conductor'
import type { ControlledNetwork } from './network'
import { type Opening, openingsOf } from './openings'
import type { Plan } from './options'
import type { Schedule } from './schedule'
import { Surroundings } from './surroundings'
import type { Timers } from './timers'
import { describeWaits } from './waits'

export type Failure =
  | { readonly kind: 'threw'; readonly thrown: unknown }
  | { readonly kind: 'stuck' | 'timed out'; readonly waits: readonly string[] }

export interface Outcome {
  readonly failure: Failure | undefined
  /** The departures that were made, which may be fewer than were planned. */
  readonly schedule: Schedule
  readonly openings: readonly Opening[]
  readonly transcript: Transcript
}

/** A blocking command's timeout, or a reply that a fault has made late. Under fake timers, only the test can end those. */
function isServerCounting(): boolean {
  return registry.servers.items.some(
    ({ engine: { scheduler, clock } }) =>
      scheduler.hasWaits && !clock.isFrozen && !(clock.followsFakeTimers && areTimersFaked()),
  )
}

export class Run {
  private readonly surroundings = new Surroundings()
  private readonly transcript = new Transcript()
  private readonly conductor: Conductor
  private isOver = false
  private failure: Failure | undefined = undefined

  constructor(
    schedule: Schedule,
    private readonly plan: Plan,
    private readonly network: ControlledNetwork,
  ) {
    this.conductor = new Conductor(schedule, plan, network, this.surroundings, this.transcript)
  }

  get timers(): Timers {
    return this.surroundings.timers
  }

  async perform(body: () => unknown): Promise<Outcome> {
    const { network, surroundings, conductor, transcript } = this
    transcripts.current = transcript
    network.onActivity = () => surroundings.wake()
    network.startRun(transcript)
    try {
      new Promise((resolve) => resolve(body())).then(
        () => this.end(),
        (thrown: unknown) => this.end({ kind: 'threw', thrown }),
      )
      await this.conduct()
      transcript.close()
      await this.windDown()
    } finally {
      surroundings.close()
    }
    return { failure: this.failure, schedule: conductor.made, openings: openingsOf(conductor.passages), transcript }
  }

  /** Stops waiting for the body. */
  end(failure?: Failure): void {
    if (!this.isOver) this.failure = failure
    this.isOver = true
    this.surroundings.wake()
  }

  private async conduct(): Promise<void> {
    const { surroundings, conductor } = this
    const deadline = realMilliseconds() + this.plan.timeout
    const patience = this.plan.timeout / 3
    await surroundings.settle()
    while (!this.isOver) {
      const left = deadline - realMilliseconds()
      if (left <= 0) return this.giveUp('timed out')
      const progress = conductor.step()
      if (progress === 'server') continue
      if (progress !== 'body') {
        const isWoken = await surroundings.sleep(Math.min(progress, patience, left))
        if (!isWoken && progress === Infinity && left > patience && !isServerCounting()) return this.giveUp('stuck')
      }
      await surroundings.settle()
    }
  }

  private giveUp(kind: 'stuck' | 'timed out'): void {
    this.end({ kind, waits: describeWaits(this.transcript, this.surroundings.timers) })
  }

  /** Lets what the body left on its way arrive, so that it does not land in the next run. */
  private async windDown(): Promise<void> {
    const { surroundings, conductor } = this
    conductor.windDown(this.plan.maxDelay)
    // Each command that is on its way has a reply too.
    const limit = MAX_OVERTAKERS + 2 * this.network.backlog
    for (let steps = 0; steps < limit; steps++) {
      const progress = conductor.step()
      if (progress === Infinity) return
      if (typeof progress === 'number' && !(await surroundings.sleep(progress + this.plan.maxDelay))) return
      if (progress !== 'server') await surroundings.settle()
    }
  }
}
