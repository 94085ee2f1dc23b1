// Delay bounding (Emmi, Qadeer and Rakamarić, 2011). Schedules form a tree: a child is its parent with one more departure,
// at a later message. Each level is sampled without repeats, so a failure that needs d departures, among n that are
// possible, is certain to be met within n^d runs at that level.
import { Random } from '../structures/random'
import type { Departure, Schedule } from './schedule'

interface Parent {
  readonly schedule: Schedule
  readonly untried: Departure[]
}

export class Search {
  /** The schedules that have children left to try, by their number of departures. */
  private readonly levels: Parent[][] = []
  private readonly random: Random

  constructor(
    seed: number,
    private readonly maxDepartures: number,
  ) {
    this.random = new Random(seed)
  }

  /** A schedule has passed, and these departures could have followed its last. */
  add(schedule: Schedule, openings: readonly Departure[]): void {
    if (schedule.length >= this.maxDepartures || openings.length === 0) return
    ;(this.levels[schedule.length] ??= []).push({ schedule, untried: [...openings] })
  }

  /** Returns nothing once every schedule has been tried. */
  next(): Schedule | undefined {
    const parents = this.chooseLevel()
    if (!parents) return undefined
    const index = this.random.below(parents.length)
    const { schedule, untried } = parents[index]
    const [departure] = untried.splice(this.random.below(untried.length), 1)
    if (untried.length === 0) parents.splice(index, 1)
    return [...schedule, departure]
  }

  /** Most races need few departures, so each level that is left gets half of the runs that the ones above it pass on. */
  private chooseLevel(): Parent[] | undefined {
    const open = this.levels.filter((parents) => parents.length > 0)
    return open.find(() => this.random.below(2) === 0) ?? open.at(-1)
  }
}
