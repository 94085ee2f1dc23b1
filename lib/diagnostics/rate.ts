/** A reading stands for this long, so that two INFO calls in a row do not measure an instant. */
const MIN_INTERVAL_MS = 100

/** How fast a counter has grown, per second, between one reading and the next. It needs no timer. */
export class Rate {
  private total = 0
  private perSecond = 0

  constructor(private readAt: number) {}

  read(total: number, now: number): number {
    if (now - this.readAt >= MIN_INTERVAL_MS) {
      this.perSecond = ((total - this.total) * 1000) / (now - this.readAt)
      this.total = total
      this.readAt = now
    }
    return this.perSecond
  }
}
