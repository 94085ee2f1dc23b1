export const SUBSCRIPTION_KINDS = ['channel', 'pattern', 'shard'] as const
export type SubscriptionKind = (typeof SUBSCRIPTION_KINDS)[number]

/** The names that one client is subscribed to. */
export class Subscriptions {
  readonly channel = new Set<string>()
  readonly pattern = new Set<string>()
  readonly shard = new Set<string>()

  get total(): number {
    return this.channel.size + this.pattern.size + this.shard.size
  }

  get names(): string[] {
    return [...this.channel, ...this.pattern, ...this.shard]
  }

  /** The count in a confirmation. Shard channels are counted apart from the other two kinds. */
  countFor(kind: SubscriptionKind): number {
    return kind === 'shard' ? this.shard.size : this.channel.size + this.pattern.size
  }
}
