import type { Client } from '../engine/client'
import { type Command, findCommand } from '../engine/command'
import type { Engine } from '../engine/engine'
import type { Hooks, Interference } from '../engine/hooks'
import { BoundedLog } from './bounded-log'
import type { Faults } from './faults'
import type { HistoryEntry, PublishedMessage } from './history'
import type { CommandMatch } from './match'
import { bytesTest, compileMatch } from './matcher'
import { valueFromBytes } from './text'

/** What clients send to set a connection up. INFO, the ready check, comes last. */
const HANDSHAKE = new Set(['hello', 'auth', 'select', 'client', 'info'])

/** A command's record has these flags in its tag, and its database above them. */
const IN_HANDSHAKE = 1
const FROM_SCRIPT = 2
const FLAG_BITS = 2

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

  arrived(client: Client, command: Command | undefined, argv: readonly string[]): Interference | undefined {
    // A cluster client asks for the layout whenever it likes.
    let isHandshake = command?.facts.group === 'cluster'
    if (client.isInHandshake && !isHandshake) {
      const name = argv[0].toLowerCase()
      isHandshake = HANDSHAKE.has(name)
      client.isInHandshake = isHandshake && name !== 'info'
    }
    this.record(client, argv, isHandshake ? IN_HANDSHAKE : 0)
    if (this.faults.isEmpty && this.groupFaults?.isEmpty !== false) return undefined
    const sighting = { command, argv, db: client.db.index, isHandshake }
    return this.faults.strike(sighting) ?? this.groupFaults?.strike(sighting)
  }

  scripted(client: Client, argv: readonly string[]): void {
    this.record(client, argv, FROM_SCRIPT)
  }

  published(channel: string, message: string): void {
    this.messages.add(this.engine.now, 0, 0, channel, [message])
  }

  history(match: CommandMatch): HistoryEntry[] {
    const matches = compileMatch(this.engine, match)
    return this.commands.records.flatMap(({ time, id, tag, label, words: argv }) => {
      const db = tag >>> FLAG_BITS
      if (
        !matches({
          command: findCommand(this.engine.commands, argv),
          argv,
          db,
          isHandshake: (tag & IN_HANDSHAKE) !== 0,
        })
      )
        return []
      const source = tag & FROM_SCRIPT ? 'script' : 'client'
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

  private record(client: Client, argv: readonly string[], flags: number): void {
    const { id, name } = client.onBehalfOf ?? client
    this.commands.add(this.engine.now, id, (client.db.index << FLAG_BITS) | flags, name, argv)
  }
}
