import { Random } from '../../../structures/random'
import type { StoredVector } from './vector'

export const HIGHEST_LEVEL = 16
/** The share of a layer's elements that are in the next one too. */
const PROMOTED_SHARE = 0.25

export interface Element {
  readonly name: string
  /** Each VADD gives the next one. */
  readonly id: number
  /** The highest layer of the graph that it is in. */
  readonly level: number
  readonly vector: StoredVector
  attributes: string | undefined
}

/** It depends on the id alone, so that a replica or a replayed log comes to the same graph. */
export function levelOf(id: number): number {
  const random = new Random(id)
  let level = 0
  while (level < HIGHEST_LEVEL && random.fraction() < PROMOTED_SHARE) level++
  return level
}
