import { push, type Reply } from '../../protocol/reply'
import { Dict } from '../../structures/dict'
import { Multimap } from '../../structures/multimap'
import type { Random } from '../../structures/random'
import { Flag } from '../commands/command'
import { keysOf } from '../commands/key-positions'
import type { Config } from '../config/config'
import type { Traits } from '../traits'
import type { Invoked } from './call'
import type { Client } from './client'
import type { TrackingOptions } from './tracker'

export interface TrackingHost {
  readonly traits: Traits
  readonly config: Config
  readonly random: Random
  readonly clients: ReadonlyMap<number, Client>
  readonly caller: Client | undefined
  readonly dispatcher: { readonly running: Invoked | undefined }
}

/** Client-side caching: who may hold a copy of which key, and the messages that tell them it is stale. */
export class Tracking {
  readonly clients = new Set<Client>()
  /** The number of ids in `readers`. */
  itemCount = 0
  /** Client ids by key, whatever the database. As in Redis, an id stays until the key changes. */
  private readers = new Dict<Set<number>>()
  private readonly listeners = new Multimap<string, Client>()
  /** By prefix, the keys to broadcast, each with the client that wrote it last. */
  private readonly unannounced = new Map<string, Map<string, Client | undefined>>()

  constructor(private readonly engine: TrackingHost) {}

  get keyCount(): number {
    return this.readers.size
  }

  get prefixCount(): number {
    return this.listeners.size
  }

  /** Turns tracking on, or changes its options. Prefixes add to those that the client has. */
  enable(client: Client, options: TrackingOptions): void {
    const previous = client.tracker
    const added = options.mode === 'bcast' && options.prefixes.length === 0 ? [''] : options.prefixes
    const prefixes = [...new Set([...(previous?.prefixes ?? []), ...added])].sort()
    client.tracker = {
      ...options,
      prefixes,
      makesException: previous?.makesException ?? false,
      isRedirectBroken: false,
    }
    this.clients.add(client)
    for (const prefix of added) this.listeners.add(prefix, client)
  }

  disable(client: Client): void {
    for (const prefix of client.tracker?.prefixes ?? []) this.listeners.delete(prefix, client)
    client.tracker = undefined
    this.clients.delete(client)
  }

  /** Notes the keys that a command has read. A script's reads count for the client that started it. */
  remember({ client, command, argv }: Invoked): void {
    const { tracker, id } = client.onBehalfOf ?? client
    if (!tracker || tracker.mode === 'bcast' || !command.has(Flag.readonly) || command.has(Flag.runs_commands)) return
    if (tracker.mode === (tracker.makesException ? 'optout' : 'optin')) return
    const script = client.onBehalfOf && this.engine.traits.scriptsTrackDeclaredKeys && this.engine.dispatcher.running
    for (const key of script ? keysOf(script.command, script.argv) : keysOf(command, argv)) {
      let ids = this.readers.get(key)
      if (!ids) this.readers.set(key, (ids = new Set()))
      if (!ids.has(id)) this.itemCount++
      ids.add(id)
    }
  }

  /** Reports a change to a key. Unless it `isByCommand`, the server removed it on its own account. */
  invalidate(key: string, isByCommand: boolean): void {
    if (this.readers.size > 0) this.tellReaders(key)
    if (this.listeners.size === 0) return
    const writer = isByCommand ? this.engine.dispatcher.running?.client : undefined
    for (const prefix of this.listeners.keys()) {
      if (!key.startsWith(prefix)) continue
      const keys = this.unannounced.get(prefix) ?? new Map<string, Client | undefined>()
      this.unannounced.set(prefix, keys.set(key, writer))
    }
  }

  /** Tells every tracking client to drop its whole cache. */
  invalidateAll(): void {
    for (const client of this.clients) this.send(client, null)
    this.forgetKeys()
  }

  /** Sends one message a prefix, for all the writes since the last call. */
  broadcast(): void {
    if (this.unannounced.size === 0) return
    for (const prefix of [...this.unannounced.keys()].sort()) {
      const writers = this.unannounced.get(prefix)!
      const keys = [...writers.keys()].sort()
      for (const client of this.listeners.get(prefix) ?? []) {
        const stale = client.tracker!.ignoresOwnWrites ? keys.filter((key) => writers.get(key) !== client) : keys
        if (stale.length > 0) this.send(client, stale)
      }
    }
    this.unannounced.clear()
  }

  /** Invalidates keys at random until no more are left than `tracking-table-max-keys` allows. */
  enforceLimit(): void {
    if (this.readers.size === 0) return
    const { config, random } = this.engine
    const limit = config.values['tracking-table-max-keys']
    while (limit > 0 && this.readers.size > limit) this.tellReaders(this.readers.keyAt(random.below(this.readers.size)))
  }

  private forgetKeys(): void {
    this.readers = new Dict()
    this.itemCount = 0
  }

  private tellReaders(key: string): void {
    const ids = this.readers.get(key)
    if (!ids) return
    this.readers.delete(key)
    this.itemCount -= ids.size
    for (const id of ids) {
      const client = this.engine.clients.get(id)
      if (!client?.tracker || client.tracker.mode === 'bcast') continue
      if (!client.tracker.ignoresOwnWrites || client !== this.engine.caller) this.send(client, [key])
    }
  }

  /** RESP2 has no pushes, so there a message reaches only a subscriber that it was redirected to. */
  private send(client: Client, keys: Reply): void {
    const tracker = client.tracker!
    const recipient = tracker.redirect === 0 ? client : this.engine.clients.get(tracker.redirect)
    if (!recipient) {
      tracker.isRedirectBroken = true
      if (client.protocol === 3) client.push(push(['tracking-redir-broken', tracker.redirect]))
    } else if (recipient.protocol === 3)
      recipient.push(push(['invalidate', keys]), this.engine.traits.invalidationsPrecedeReply)
    else if (tracker.redirect !== 0 && recipient.subscriptions) {
      recipient.push(push(['message', '__redis__:invalidate', keys]))
    }
  }
}
