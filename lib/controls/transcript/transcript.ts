import type { Client } from '../../engine/clients/client'
import type { Connection } from '../../engine/clients/connection'
import type { Reply } from '../../protocol/reply'
import { type CallSite, transcripts } from '../transcripts'
import { showCommand, showReply, showWords } from './cells'

/** A command with its reply, something that the server sent later, or a remark. */
export interface Row {
  /** The client. */
  readonly peer: object
  readonly command?: string
  reply?: string
  readonly remark?: string
  readonly site?: CallSite | undefined
}

const MAX_ROWS = 1000
const LETTERS = 26

/** A, B, … Z, AA, AB, … */
const letterAt = (index: number): string =>
  (index >= LETTERS ? letterAt(Math.floor(index / LETTERS) - 1) : '') + String.fromCharCode(65 + (index % LETTERS))

/** The latest commands and replies of every server, in the order in which the servers saw them. Handshakes are left out. */
export class Transcript {
  readonly rows: Row[] = []
  /** How many earlier rows there is no room for. */
  dropped = 0
  private readonly letters = new Map<object, string>()
  private readonly names = new Map<object, string>()
  /** The last command, until it has its reply. It has no row if it belongs to a handshake. */
  private running: { readonly connection: Connection; readonly row: Row | undefined } | undefined = undefined
  private isClosed = false

  /** Clients get their letters in the order in which they are first asked for. */
  letterOf(peer: object): string {
    if (!this.letters.has(peer)) this.letters.set(peer, letterAt(this.letters.size))
    return this.letters.get(peer)!
  }

  titleOf(peer: object): string {
    const name = this.names.get(peer)
    return `client ${this.letterOf(peer)}${name ? ` (${showWords([name])})` : ''}`
  }

  command(client: Client, argv: readonly string[], isHandshake: boolean): void {
    const connection = client.connection!
    const { arriving } = transcripts
    const site = arriving?.connection === connection ? arriving.site : undefined
    const row = isHandshake ? undefined : { peer: connection.peer, command: showCommand(argv), site }
    this.running = { connection, row }
    if (row) this.add(row)
    if (client.name) this.names.set(connection.peer, client.name)
  }

  reply(connection: Connection, reply: Reply): void {
    if (this.running?.connection !== connection) return this.add({ peer: connection.peer, reply: showReply(reply) })
    if (this.running.row) this.running.row.reply = showReply(reply)
    this.running = undefined
  }

  remark(peer: object, remark: string): void {
    this.add({ peer, remark })
  }

  /** It takes no more rows. */
  close(): void {
    this.isClosed = true
  }

  private add(row: Row): void {
    if (this.isClosed) return
    this.letterOf(row.peer)
    if (this.rows.push(row) > 2 * MAX_ROWS) this.dropped += this.rows.splice(0, MAX_ROWS).length
  }
}
