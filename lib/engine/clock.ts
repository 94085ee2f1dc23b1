/** A server's time: `Date.now()`, looked up at each call so that fake timers apply, plus an offset. */
export class Clock {
  private offset = 0
  private frozenAt: number | undefined = undefined

  get isFrozen(): boolean {
    return this.frozenAt !== undefined
  }

  now(): number {
    return this.frozenAt ?? Date.now() + this.offset
  }

  set(time: number): void {
    if (this.isFrozen) this.frozenAt = time
    else this.offset = time - Date.now()
  }

  freeze(): void {
    this.frozenAt = this.now()
  }

  resume(): void {
    const time = this.now()
    this.frozenAt = undefined
    this.set(time)
  }

  reset(): void {
    this.offset = 0
    this.frozenAt = undefined
  }
}
