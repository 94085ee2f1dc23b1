/** What the engine asks of persistence. */
export interface Disk {
  /** The error that writes get while they cannot be kept. */
  readonly writeRefusal: string | undefined
  /** Makes the writes so far as durable as the settings promise. It comes before any reply leaves. */
  commit(): void
}
