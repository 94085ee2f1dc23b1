// Delay bounding (Emmi, Qadeer and Rakamarić, 2011). Schedules form a tree: a child is its parent with one more departure,
// at a later message. Each level is sampled without repeats, so a failure that needs d departures, among n that are
// possible, is certain to be met within n^d runs at that level.
import { Random } from '../structures/random'
import type { Opening } from './openings'
import type { Schedule } from './schedule'

/** The untried children of one schedule that are alike. They are drawn as one, so that polling does not crowd out the rest. */
interface Family {
  readonly parent: Candidate
  readonly untried: Opening[]
}

export interface Candidate {
  readonly schedule: Schedule
  /** Each of its departures is. */
  readonly isPromising: boolean
}

export const PLAIN_ORDER: Candidate = { schedule: [], isPromising: true }

export class Search {
  /** By the number of departures. Each number has two tiers, of which the first is the promising one. */
  private readonly tiers: Family[][] = []
  private readonly random: Random

  constructor(
    seed: number,
    private readonly maxDepartures: number,
  ) {
    this.random = new Random(seed)
  }

  /** A schedule has passed, and these departures could have followed its last. */
  add(parent: Candidate, openings: readonly Opening[]): void {
    if (parent.schedule.length >= this.maxDepartures) return
    const families = new Map<string, Family>()
    for (const opening of openings) {
      const tier = 2 * parent.schedule.length + (parent.isPromising && opening.isPromising ? 0 : 1)
      const name = `${tier} ${opening.likeness}`
      if (!families.has(name)) {
        families.set(name, { parent, untried: [] })
        ;(this.tiers[tier] ??= []).push(families.get(name)!)
      }
      families.get(name)!.untried.push(opening)
    }
  }

  /** Returns nothing once every schedule has been tried. */
  next(): Candidate | undefined {
    const families = this.chooseTier()
    if (!families) return undefined
    const index = this.random.below(families.length)
    const { parent, untried } = families[index]
    const [{ departure, isPromising }] = untried.splice(this.random.below(untried.length), 1)
    if (untried.length === 0) families.splice(index, 1)
    return { schedule: [...parent.schedule, departure], isPromising: parent.isPromising && isPromising }
  }

  /** Most races need few departures, so each tier that is left gets half of the runs that the ones above it pass on. */
  private chooseTier(): Family[] | undefined {
    const open = this.tiers.filter((families) => families.length > 0)
    return open.find(() => this.random.below(2) === 0) ?? open.at(-1)
  }
}
