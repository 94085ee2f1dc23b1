import type { Centroid, TDigest } from './digest'

/** The weight on either side of a centroid's middle that is known to lie exactly at its mean. */
const exactHalf = ({ weight }: Centroid): number => (weight === 1 ? 0.5 : 0)

/**
 * What a digest says of its observations, of which it must have some. Half of a centroid's weight lies on each side of
 * its mean, spread evenly towards the neighbour. A centroid of one observation is not spread.
 */
export class Distribution {
  readonly total: number
  readonly min: number
  readonly max: number

  constructor(private readonly digest: TDigest) {
    this.total = digest.observations
    this.min = digest.min
    this.max = digest.max
  }

  /** Empty for a lone observation, for which Redis too has no estimates. */
  private get centroids(): readonly Centroid[] {
    this.digest.compress()
    return this.digest.merged
  }

  /** As `valueAt`, but Redis has no quantile below the middle of a first centroid of exactly two observations. */
  quantile(share: number): number {
    return share * this.total < 1 && this.centroids[0]?.weight === 2 ? NaN : this.valueAt(share)
  }

  /** Likewise, Redis has no value at the very middle of a last centroid of exactly two observations. */
  atRank(rank: number): number {
    const share = rank / this.total
    return share * this.total === this.total - 1 && this.centroids.at(-1)?.weight === 2 ? NaN : this.valueAt(share)
  }

  /** The value below which this share of the observations lies. */
  private valueAt(share: number): number {
    const { centroids, total } = this
    if (centroids.length === 0) return NaN
    const rank = share * total
    if (rank < 1) return this.min
    if (rank > total - 1) return this.max
    let middle = centroids[0].weight / 2
    for (let i = 1; i < centroids.length; i++) {
      const [left, right] = [centroids[i - 1], centroids[i]]
      const span = (left.weight + right.weight) / 2
      if (middle + span > rank) {
        const fromLeft = rank - middle - exactHalf(left)
        const toRight = middle + span - rank - exactHalf(right)
        if (fromLeft < 0) return left.mean
        if (toRight <= 0) return right.mean
        const between = (left.mean * toRight + right.mean * fromLeft) / (toRight + fromLeft)
        return Math.max(left.mean, Math.min(between, right.mean))
      }
      middle += span
    }
    return this.max
  }

  /** The share of the observations that are below `value`, with half of those that equal it. */
  cdf(value: number): number {
    const { centroids, total } = this
    if (centroids.length === 0) return NaN
    if (value < this.min) return 0
    if (value > this.max) return 1
    // A last centroid that is alone at its mean counts as one observation there, whatever its weight.
    if (value === centroids.at(-1)!.mean && value !== centroids.at(-2)?.mean) return 1 - 0.5 / total
    let [below, equal] = [0, 0]
    let left: Centroid | undefined
    for (const right of centroids) {
      if (right.mean < value) {
        below += right.weight
        left = right
      } else if (right.mean === value) equal += right.weight
      else if (equal > 0 || !left) break
      else {
        const spread = (left.weight + right.weight) / 2 - exactHalf(left) - exactHalf(right)
        const start = below - left.weight / 2 + exactHalf(left)
        return spread === 0
          ? start / total
          : (start + (spread * (value - left.mean)) / (right.mean - left.mean)) / total
      }
    }
    return (below + equal / 2) / total
  }

  /** The mean of the observations between two shares, both rounded outwards to whole observations. */
  trimmedMean(lowShare: number, highShare: number): number {
    const [low, high] = [Math.floor(this.total * lowShare), Math.ceil(this.total * highShare)]
    let [below, weighted, counted] = [0, 0, 0]
    for (const { mean, weight } of this.centroids) {
      // This is too much only for a centroid that holds both cuts, and whose mean is then the answer anyway.
      const inside = Math.max(0, Math.min(high - below, weight - Math.max(0, low - below)))
      weighted += mean * inside
      counted += inside
      below += weight
    }
    return weighted / counted
  }
}
