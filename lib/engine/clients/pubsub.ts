import { push } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'
import { Multimap } from '../../structures/multimap'
import type { Client } from './client'
import type { Engine } from '../engine'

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

  /** The count in a confirmation. Shard channels are counted apart from the other two kinds. */
  countFor(kind: SubscriptionKind): number {
    return kind === 'shard' ? this.shard.size : this.channel.size + this.pattern.size
  }
}

export class PubSub {
  readonly subscribers: Record<SubscriptionKind, Multimap<string, Client>> = {
    channel: new Multimap(),
    pattern: new Multimap(),
    shard: new Multimap(),
  }

  /** The number of clients that have a subscription. */
  clientCount = 0

  constructor(private readonly engine: Engine) {}

  get hasListeners(): boolean {
    return this.subscribers.channel.size + this.subscribers.pattern.size > 0
  }

  subscribe(client: Client, kind: SubscriptionKind, name: string): void {
    if (!client.subscriptions) this.clientCount++
    ;(client.subscriptions ??= new Subscriptions())[kind].add(name)
    this.subscribers[kind].add(name, client)
  }

  unsubscribe(client: Client, kind: SubscriptionKind, name: string): void {
    client.subscriptions?.[kind].delete(name)
    if (client.subscriptions?.total === 0) {
      client.subscriptions = undefined
      this.clientCount--
    }
    this.subscribers[kind].delete(name, client)
  }

  unsubscribeAll(client: Client): void {
    for (const kind of SUBSCRIPTION_KINDS) {
      for (const name of client.subscriptions?.[kind] ?? []) this.unsubscribe(client, kind, name)
    }
  }

  /** Returns the number of deliveries. */
  publish(channel: string, message: string): number {
    this.engine.hooks?.published(channel, message)
    let deliveries = deliver(this.subscribers.channel.get(channel), ['message', channel, message])
    for (const [pattern, clients] of this.subscribers.pattern.entries()) {
      if (matchesGlob(pattern, channel)) deliveries += deliver(clients, ['pmessage', pattern, channel, message])
    }
    return deliveries
  }

  publishToShard(channel: string, message: string): number {
    this.engine.hooks?.published(channel, message)
    return deliver(this.subscribers.shard.get(channel), ['smessage', channel, message])
  }
}

function deliver(clients: ReadonlySet<Client> | undefined, items: string[]): number {
  if (!clients) return 0
  const count = clients.size
  for (const client of clients) client.push(push(items))
  return count
}
