// How long a client must stall for something to expire under it.
import type { Line } from '../clients/line'
import { disposable } from '../controls/registry'

/** Keys come early among a command's arguments. */
const KEYS_WITHIN = 8
const RUNS_SCRIPT = /^(eval|fcall)/i

export class Pauses {
  private readonly named = new Map<object, Set<string>>()
  /** A script can use keys that no argument names. */
  private readonly ranScripts = new Set<object>()

  /** A client's command has been let through. */
  note({ peer }: Line, argv: readonly string[]): void {
    const words = this.named.get(peer) ?? new Set<string>()
    for (const word of argv.slice(1, KEYS_WITHIN)) words.add(word)
    this.named.set(peer, words)
    if (RUNS_SCRIPT.test(argv[0])) this.ranScripts.add(peer)
  }

  /** Until the first expiry of a key that the client has used. Returns nothing if none has a TTL. */
  lengthFor({ peer, client, server }: Line): number | undefined {
    if (!client || !server) return undefined
    const { db } = client
    return server.engine.atomically(() => {
      let dueAt = Infinity
      for (const key of this.named.get(peer) ?? []) dueAt = Math.min(dueAt, db.peek(key)?.expiry?.dueAt ?? Infinity)
      if (dueAt === Infinity && this.ranScripts.has(peer)) dueAt = db.nextExpiryAt
      return dueAt === Infinity ? undefined : Math.max(dueAt - server.engine.now, 0)
    })
  }
}

/** On every server that a run starts afresh. Those of a group share one clock. */
export function letTimePass(milliseconds: number): void {
  const byClock = new Map(disposable.servers().map((server) => [server.engine.clock, server]))
  for (const { clock } of byClock.values()) clock.advance(milliseconds)
}
