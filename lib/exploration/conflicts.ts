// Which commands can give another result if they change places. This only guides the search, so it may be rough.
import type { Line } from '../clients/line'
import { findCommand, Flag } from '../engine/commands/command'
import { keysOf } from '../engine/commands/key-positions'

/** A command's use of one key or channel. */
export interface Use {
  readonly peer: object
  readonly key: string
  readonly writes: boolean
}

const NAMES_CHANNEL = /^s?(publish|subscribe)$/
const ONLY_LOOKS = /^(watch|s?subscribe)$/

/** Of a command that is about to arrive. A transaction uses its keys at EXEC. */
export function usesOf({ peer, server, client }: Line, argv: readonly string[]): Use[] {
  if (!server || !client) return []
  const queued = client.transaction?.queue.map((command) => command.argv)
  if (queued && argv[0].toLowerCase() !== 'exec') return []
  return (queued ?? [argv]).flatMap((words) => {
    const command = findCommand(server.engine.commands, words)
    if (!command?.acceptsLength(words.length)) return []
    const keys = NAMES_CHANNEL.test(command.name) ? [words[1]] : keysOf(command, words)
    const writes = !command.has(Flag.readonly) && !ONLY_LOOKS.test(command.name)
    return keys.map((key) => ({ peer, key, writes }))
  })
}

export class Uses {
  private readonly byKey = new Map<string, Use[]>()

  constructor(uses: readonly Use[] = []) {
    this.add(uses)
  }

  add(uses: readonly Use[]): void {
    for (const use of uses) {
      const known = this.byKey.get(use.key) ?? []
      if (known.some(({ peer, writes }) => peer === use.peer && writes === use.writes)) continue
      this.byKey.set(use.key, [...known, use])
    }
  }

  /** Those that share a key with one of `uses`, where at least one of the two writes it. */
  conflictingWith(uses: readonly Use[]): Use[] {
    return uses.flatMap(({ key, writes }) => this.byKey.get(key)?.filter((other) => writes || other.writes) ?? [])
  }
}
