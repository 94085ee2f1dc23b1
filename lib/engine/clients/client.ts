import { NO_REPLY, type Reply } from '../../protocol/reply'
import type { Protocol } from '../../protocol/reply-writer'
import type { User } from '../acl/user'
import type { Command } from '../commands/command'
import type { Database } from '../keyspace/database'
import { Watches } from '../keyspace/watches'
import { Connection, type ConnectionHost, type ConnectionOwner, type Transport } from './connection'
import { sendable } from './reply-size'
import type { Subscriptions } from './subscriptions'
import type { Tracker } from './tracker'
import type { Transaction } from './transaction'
import type { Blocked } from './wait'

/** CLIENT REPLY SKIP sets `skip-next`, which becomes `skip` for the command after it. */
export type ReplyMode = 'on' | 'off' | 'skip-next' | 'skip'

/** The confirmations of SUBSCRIBE and its like are pushes, which CLIENT REPLY does not silence. */
function isPushed(reply: Reply): boolean {
  if (typeof reply !== 'object' || reply === null || !('kind' in reply)) return false
  return reply.kind === 'push' || (reply.kind === 'sequence' && reply.items.every(isPushed))
}

export interface ClientHost extends ConnectionHost {
  readonly databases: readonly Database[]
  readonly acl: { readonly defaultUser: User; readonly requiresPassword: boolean }
  readonly caller: Client | undefined
  readonly dispatcher: { receive(client: Client, argv: readonly string[], isNew: boolean): void }
  forget(client: Client): void
}

/** The server's state for one caller. A caller inside the process, such as a script, has no connection. */
export class Client implements ConnectionOwner {
  readonly connection: Connection | undefined
  db: Database
  protocol: Protocol = 2
  name = ''
  libraryName = ''
  libraryVersion = ''
  user: User
  isAuthenticated: boolean
  createdAt: number
  lastActiveAt: number
  lastCommand: Command | undefined = undefined
  transaction: Transaction | undefined = undefined
  /** EXEC is running this client's queue. */
  isInExec = false
  readonly watches = new Watches()
  /** Present only while the client has at least one. */
  subscriptions: Subscriptions | undefined = undefined
  blocked: Blocked | undefined = undefined
  /** For a script's client: the one that started the script. */
  onBehalfOf: Client | undefined = undefined
  /** Present while CLIENT TRACKING is on. */
  tracker: Tracker | undefined = undefined
  replyMode: ReplyMode = 'on'
  /** CLIENT NO-EVICT. */
  isSparedEviction = false
  /** CLIENT NO-TOUCH. */
  leavesKeysUntouched = false
  /** CLIENT CAPA redirect. RESET leaves it. */
  followsRedirects = false
  /** With those that its transactions and scripts ran. */
  commandsRun = 0
  /** It has sent SYNC or PSYNC, and gets the stream of writes. */
  isReplicaLink = false
  /** Where the stream to replicas stood after its last write. */
  replicationOffset = 0
  /** READONLY and ASKING, in a cluster. */
  readsFromReplica = false
  isAsking = false
  private heldPushes: Reply[] | undefined = undefined

  constructor(
    private readonly engine: ClientHost,
    readonly id = 0,
    transport?: Transport,
  ) {
    this.connection = transport && new Connection(engine, transport, this)
    this.db = engine.databases[0]
    this.user = engine.acl.defaultUser
    this.isAuthenticated = !transport || !engine.acl.requiresPassword
    this.createdAt = this.lastActiveAt = engine.now
  }

  get address(): string {
    return this.connection?.transport.address ?? 'in-process:0'
  }

  get mayBlock(): boolean {
    return this.connection !== undefined && !this.isInExec
  }

  /** Whether a command of this client is blocked, or postponed by a pause. */
  get isWaiting(): boolean {
    return this.blocked !== undefined || this.connection?.postponedCommand !== undefined
  }

  get needsAuthentication(): boolean {
    return !this.isAuthenticated && this.engine.acl.requiresPassword
  }

  receive(argv: readonly string[], isNew: boolean): void {
    this.engine.dispatcher.receive(this, argv, isNew)
  }

  onClose(): void {
    this.engine.forget(this)
  }

  /** Sends the answer to a command, then any pushes that the command caused for this client. */
  reply(reply: Reply): void {
    this.connection?.beforeReply()
    if (this.replyMode === 'on') this.connection?.send(sendable(reply, this.lastCommand, this.connection.transport))
    else this.replyUnlessSilenced(reply)
    if (this.tracker && !this.transaction && !this.lastCommand?.name.startsWith('client|')) {
      this.tracker.makesException = false
    }
    if (this.isAsking && !this.transaction && this.lastCommand?.name !== 'asking') this.isAsking = false
    this.sendHeldPushes()
  }

  /** Sends the pushes that would otherwise follow the running command's reply. */
  sendHeldPushes(): void {
    if (!this.heldPushes) return
    for (const held of this.heldPushes) this.connection?.send(held)
    this.heldPushes = undefined
  }

  /** Sends a message that the client did not ask for. One that its own command causes usually follows the reply. */
  push(message: Reply, precedesReply = false): void {
    this.lastActiveAt = this.engine.now
    if (this.engine.caller === this && !precedesReply) (this.heldPushes ??= []).push(message)
    else this.connection?.send(message)
  }

  endTransaction(): void {
    this.transaction = undefined
    this.watches.clear()
  }

  /** Ends the transaction, and the modes that commands have switched on. */
  resetModes(): void {
    this.endTransaction()
    this.isSparedEviction = this.leavesKeysUntouched = this.readsFromReplica = this.isAsking = false
    if (this.replyMode !== 'skip') this.replyMode = 'on'
  }

  private replyUnlessSilenced(reply: Reply): void {
    const mode = this.replyMode
    if (mode !== 'off') this.replyMode = mode === 'skip-next' ? 'skip' : 'on'
    // An empty reply is still sent, for the connection may be due to close after it.
    this.connection?.send(mode === 'skip-next' || isPushed(reply) ? reply : NO_REPLY)
  }
}
