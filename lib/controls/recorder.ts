import type { Client } from '../engine/clients/client'
import type { Connection } from '../engine/clients/connection'
import type { Hooks } from '../engine/clients/hooks'
import type { Interference } from '../engine/clients/interference'
import { type Command, findCommand } from '../engine/commands/command'
import type { Engine } from '../engine/engine'
import { type Reply, verbatim } from '../protocol/reply'
import { BoundedLog } from './bounded-log'
import type { Faults } from './faults'
import type { Dropped, HistoryEntry, PublishedMessage } from './history'
import type { CommandMatch } from './match'
import { bytesTest, compileMatch, type Sighting } from './matcher'
import { valueFromBytes } from './text'
import { transcripts } from './transcripts'

/** What clients send to set a connection up. INFO, the ready check, comes last. */
const HANDSHAKE = new Set(['hello', 'auth', 'select', 'client', 'info'])

/** A command's record has these flags in its tag, and its database above them. */
const IN_HANDSHAKE = 1
const FROM_SCRIPT = 2
const FLAG_BITS = 2

/** How far a client has got with setting its connection up. One in this process tells us, as its connections' `peer`. */
export interface Handshake {
  readonly isInHandshake: boolean
  /** The INFO that it sends now is a ready check. */
  readonly isCheckingReadiness: boolean
  /** Whether this is a command with which it sets up a connection that it already calls ready. */
  isLateGreeting?(argv: readonly string[]): boolean
}

const tellsHandshake = (peer: object): peer is Handshake => 'isInHandshake' in peer

/**
 * A ready check reads this one field, and writing and parsing all of INFO would be most of the cost of a new client.
 * Data loads before any client connects.
 */
const READY: Interference = { answer: verbatim('loading:0\r\n') }

/** Watches dispatch for a Server: keeps its history, and lets its faults act. */
export class Recorder implements Hooks {
  private commands: BoundedLog
  private messages: BoundedLog
  /** The connections that tell us nothing, once they are past their handshake. */
  private readonly settled = new WeakSet<Connection>()

  constructor(
    private readonly engine: Engine,
    private readonly faults: Faults,
    private readonly groupFaults: Faults | undefined,
    private readonly limit: number,
  ) {
    this.commands = new BoundedLog(limit)
    this.messages = new BoundedLog(limit)
  }

  /** How many commands and messages the history has had to drop. */
  get dropped(): Dropped {
    return { commands: this.commands.dropped, messages: this.messages.dropped }
  }

  arrived(client: Client, command: Command | undefined, argv: readonly string[]): Interference | undefined {
    const { peer } = client.connection!
    const handshake = tellsHandshake(peer) ? peer : undefined
    // A cluster client asks for the layout whenever it likes.
    const isHandshake = command?.facts.group === 'cluster' || this.isPartOfHandshake(client, handshake, argv)
    this.record(client, argv, isHandshake ? IN_HANDSHAKE : 0)
    transcripts.current?.command(client, argv, isHandshake)
    const shortcut = handshake?.isCheckingReadiness && command?.name === 'info' ? READY : undefined
    const fault =
      this.hasFaults && this.applyFaults({ command, argv, db: client.db.index, isHandshake, source: 'client' })
    return fault ? { ...shortcut, ...fault } : shortcut
  }

  scripted(client: Client, command: Command, argv: readonly string[]): Interference | undefined {
    this.record(client, argv, FROM_SCRIPT)
    if (!this.hasFaults) return undefined
    return this.applyFaults({ command, argv, db: client.db.index, isHandshake: false, source: 'script' })
  }

  sent(connection: Connection, reply: Reply): void {
    transcripts.current?.reply(connection, reply)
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

  /** Starts an empty history. Returns what puts the present one back. */
  setAside(): () => void {
    const { commands, messages } = this
    this.commands = new BoundedLog(this.limit)
    this.messages = new BoundedLog(this.limit)
    return () => void Object.assign(this, { commands, messages })
  }

  clear(): void {
    this.commands.clear()
    this.messages.clear()
  }

  /** A client that tells us nothing is taken to be setting up until its first INFO or other command. */
  private isPartOfHandshake(
    { connection, name: known }: Client,
    handshake: Handshake | undefined,
    argv: readonly string[],
  ): boolean {
    if (known === '' && handshake?.isLateGreeting?.(argv)) return true
    if (handshake ? !handshake.isInHandshake : this.settled.has(connection!)) return false
    const name = argv[0].toLowerCase()
    if (!handshake && (name === 'info' || !HANDSHAKE.has(name))) this.settled.add(connection!)
    return HANDSHAKE.has(name)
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
