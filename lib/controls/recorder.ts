import type { Client } from '../engine/client'
import type { Command } from '../engine/command'
import type { Engine } from '../engine/engine'
import type { Hooks, Interference } from '../engine/hooks'
import { BoundedLog } from './bounded-log'
import type { Faults } from './faults'
import type { HistoryEntry, PublishedMessage } from './history'
import type { CommandMatch } from './match'
import { bytesTest, compileMatch, type Sighting } from './matcher'
import { valueFromBytes } from './text'

/** What clients send to set a connection up. INFO, the ready check, comes last. */
const HANDSHAKE = new Set(['hello', 'auth', 'select', 'client', 'info'])
/** About what an argument costs in memory beyond its bytes. */
const ARGUMENT_OVERHEAD = 32

interface Recorded extends Sighting, Pick<HistoryEntry, 'client' | 'clientName' | 'time' | 'source'> {
  readonly bytes: number
}

/** Watches dispatch for a Server: keeps its history, and lets its faults act. */
export class Recorder implements Hooks {
  private readonly commands: BoundedLog<Recorded>
  private readonly messages: BoundedLog<{ channel: string; message: string; time: number; bytes: number }>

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
    const sighting = this.record(client, command, argv, isHandshake)
    return this.faults.strike(sighting) ?? this.groupFaults?.strike(sighting)
  }

  scripted(client: Client, command: Command, argv: readonly string[]): void {
    this.record(client, command, argv, false)
  }

  published(channel: string, message: string): void {
    this.messages.add({ channel, message, time: this.engine.now, bytes: channel.length + message.length })
  }

  history(match: CommandMatch): HistoryEntry[] {
    return this.commands.items
      .filter(compileMatch(this.engine, match))
      .map(({ argv, db, client, clientName, time, source }) => {
        return {
          command: argv[0].toLowerCase(),
          args: argv.slice(1).map(valueFromBytes),
          db,
          client,
          clientName,
          time,
          source,
        }
      })
  }

  publications(pattern: string | RegExp): PublishedMessage[] {
    const matches = bytesTest('the channel of messages()', pattern)
    return this.messages.items
      .filter(({ channel }) => matches(channel))
      .map(({ channel, message, time }) => ({
        channel: valueFromBytes(channel),
        message: valueFromBytes(message),
        time,
      }))
  }

  clear(): void {
    this.commands.clear()
    this.messages.clear()
  }

  private record(
    client: Client,
    command: Command | undefined,
    argv: readonly string[],
    isHandshake: boolean,
  ): Recorded {
    const sender = client.onBehalfOf ?? client
    let bytes = 0
    for (const word of argv) bytes += word.length + ARGUMENT_OVERHEAD
    const entry: Recorded = {
      command,
      argv,
      db: client.db.index,
      isHandshake,
      client: sender.id,
      clientName: sender.name,
      time: this.engine.now,
      source: sender === client ? 'client' : 'script',
      bytes,
    }
    this.commands.add(entry)
    return entry
  }
}
