/** A server's one source of randomness. The same seed gives the same sequence. */
export class Random {
  private state = 0

  constructor(seed?: number) {
    this.reseed(seed)
  }

  reseed(seed = Math.random() * 2 ** 32): void {
    this.state = seed | 0
  }

  /** A number in [0, 1): a Weyl sequence put through an integer hash. */
  fraction(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0)
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad)
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97)
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32
  }

  /** An integer in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound)
  }

  /** `count` different integers in [0, bound), at a cost that depends on `count` alone. */
  distinct(count: number, bound: number): number[] {
    const chosen = new Set<number>()
    for (let top = bound - count; top < bound; top++) {
      const candidate = this.below(top + 1)
      chosen.add(chosen.has(candidate) ? top : candidate)
    }
    return [...chosen]
  }

  hex(length: number): string {
    return Array.from({ length }, () => this.below(16).toString(16)).join('')
  }
}
