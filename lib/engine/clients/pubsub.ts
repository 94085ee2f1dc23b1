import { push } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'
import { Multimap } from '../../structures/multimap'
import type { Traits } from '../traits'
import type { Client } from './client'
import type { Hooks } from './hooks'
import { SUBSCRIPTION_KINDS, type SubscriptionKind, Subscriptions } from './subscriptions'

export interface PubSubHost {
  readonly traits: Traits
  readonly hooks: Hooks | undefined
}

export class PubSub {
  readonly subscribers: Record<SubscriptionKind, Multimap<string, Client>> = {
    channel: new Multimap(),
    pattern: new Multimap(),
    shard: new Multimap(),
  }

  /** The number of clients that have a subscription. */
  clientCount = 0

  constructor(private readonly engine: PubSubHost) {}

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
    let deliveries = this.deliver(this.subscribers.channel.get(channel), ['message', channel, message])
    for (const [pattern, clients] of this.subscribers.pattern.entries()) {
      if (matchesGlob(pattern, channel)) deliveries += this.deliver(clients, ['pmessage', pattern, channel, message])
    }
    return deliveries
  }

  publishToShard(channel: string, message: string): number {
    this.engine.hooks?.published(channel, message)
    return this.deliver(this.subscribers.shard.get(channel), ['smessage', channel, message])
  }

  private deliver(clients: ReadonlySet<Client> | undefined, items: string[]): number {
    if (!clients) return 0
    const count = clients.size
    for (const client of clients) client.push(push(items), this.engine.traits.messagesPrecedeReply)
    return count
  }
}
