import type { Client } from '../engine/clients/client'
import { type Command, findCommand } from '../engine/commands/command'
import type { Engine } from '../engine/engine'
import type { Hooks, Interference } from '../engine/dispatch/hooks'
import { BoundedLog } from './bounded-log'
import type { Faults } from './faults'
import type { Dropped, HistoryEntry, PublishedMessage } from './history'
import type { CommandMatch } from './match'
import { bytesTest, compileMatch, type Sighting } from './matcher'
import { valueFromBytes } from './text'

/** What clients send to set a connection up. INFO, the ready check, comes last. */
const HANDSHAKE = new Set(['hello', 'auth', 'select', 'client', 'info'])

/** A command's record has these flags in its tag, and its database above them. */
const IN_HANDSHAKE = 1
const FROM_SCRIPT = 2
const FLAG_BITS = 2

/** A client in this process says whether it is setting up. Any other is, up to its first INFO or other command. */
function isPartOfHandshake(client: Client, name: string): boolean {
  const { peer } = client.connection!.transport
  if (!(peer ?? client).isInHandshake) return false
  const isSetUp = HANDSHAKE.has(name.toLowerCase())
  client.isInHandshake = isSetUp && name.toLowerCase() !== 'info'
  return isSetUp
}

/** Watches dispatch for a Server: keeps its history, and lets its faults act. */
export class Recorder implements Hooks {
  private readonly commands: BoundedLog
  private readonly messages: BoundedLog

  constructor(
    private readonly engine: Engine,
    private readonly faults: Faults,
    private readonly groupFaults: Faults | undefined,
    limit: number,
  ) {
    this.commands = new BoundedLog(limit)
    this.messages = new BoundedLog(limit)
  }

  /** How many commands and messages the history has had to drop. */
  get dropped(): Dropped {
    return { commands: this.commands.dropped, messages: this.messages.dropped }
  }

  arrived(client: Client, command: Command | undefined, argv: readonly string[]): Interference | undefined {
    // A cluster client asks for the layout whenever it likes.
    const isHandshake = command?.facts.group === 'cluster' || isPartOfHandshake(client, argv[0])
    this.record(client, argv, isHandshake ? IN_HANDSHAKE : 0)
    if (!this.hasFaults) return undefined
    return this.applyFaults({ command, argv, db: client.db.index, isHandshake, source: 'client' })
  }

  scripted(client: Client, command: Command, argv: readonly string[]): Interference | undefined {
    this.record(client, argv, FROM_SCRIPT)
    if (!this.hasFaults) return undefined
    return this.applyFaults({ command, argv, db: client.db.index, isHandshake: false, source: 'script' })
  }

  published(channel: string, message: string): void {
    this.messages.add(this.engine.now, 0, 0, channel, [message])
  }

  history(match: CommandMatch): HistoryEntry[] {
    const matches = compileMatch(this.engine, match, ['client', 'script'])
    return this.commands.records.flatMap(({ time, id, tag, label, words: argv }) => {
      const db = tag >>> FLAG_BITS
      const source = tag & FROM_SCRIPT ? 'script' : 'client'
      const command = findCommand(this.engine.commands, argv)
      if (!matches({ command, argv, db, source, isHandshake: (tag & IN_HANDSHAKE) !== 0 })) return []
      return {
        command: argv[0].toLowerCase(),
        args: argv.slice(1).map(valueFromBytes),
        db,
        client: id,
        clientName: label,
        time,
        source,
      }
    })
  }

  publications(pattern: string | RegExp): PublishedMessage[] {
    const matches = bytesTest('the channel of messages()', pattern)
    return this.messages.records
      .filter(({ label }) => matches(label))
      .map(({ label, words, time }) => ({ channel: valueFromBytes(label), message: valueFromBytes(words[0]), time }))
  }

  clear(): void {
    this.commands.clear()
    this.messages.clear()
  }

  private get hasFaults(): boolean {
    return !this.faults.isEmpty || this.groupFaults?.isEmpty === false
  }

  private applyFaults(sighting: Sighting): Interference | undefined {
    return this.faults.strike(sighting) ?? this.groupFaults?.strike(sighting)
  }

  private record(client: Client, argv: readonly string[], flags: number): void {
    const { id, name } = client.onBehalfOf ?? client
    this.commands.add(this.engine.now, id, (client.db.index << FLAG_BITS) | flags, name, argv)
  }
}
