import type { Server } from '../controls/server'
import type { CallSite } from '../controls/transcripts'
import type { Client } from '../engine/clients/client'

/** An in-memory socket, as a timing sees it. */
export interface Line {
  /** One object for all the connections of a client. */
  readonly peer: object
  readonly server: Server | undefined
  /** The server's record of it, while the server's end is open. */
  readonly client: Client | undefined
  /** It is connected, and its client is setting the connection up. */
  readonly isSettingUp: boolean
  /** Its client is setting the connection up, and awaits nothing from the server. */
  readonly isBusyElsewhere: boolean
  /** The server is running what this line has sent. */
  readonly isBeingServed: boolean
  /** Gives bytes to the server, which runs them at once. */
  arrive(chunk: Buffer, site: CallSite | undefined): void
  /** Closes the server's end, after what it has written. */
  hangUp(): void
  /** Closes the server's end, and loses what it has written. */
  cut(): void
  /** As `cut`, but the client learns of it only when it next uses the socket. */
  abandon(): void
  /** Ends its client's wait to reconnect. Returns whether there was one that it could end. */
  reconnectNow(): boolean
  /** Takes what the server has written. Returns the task that hands it to the client. */
  takeOutput(): () => void
  /** The task that does both steps at once. */
  readonly flush: () => void
  /** Runs a task as an event of the socket. It does not throw. */
  receive(task: () => void): void
}

/** When the bytes and events of in-memory sockets arrive. Each direction of a line must keep its order. */
export interface Timing {
  /** The task completes or refuses the connection. */
  connect(line: Line, task: () => void): void
  send(line: Line, chunk: Buffer, site: CallSite | undefined): void
  /** The client has closed its end. */
  hangUp(line: Line): void
  /** The server has written, or closed its end. It is not told again until the output is taken, which must not be at once. */
  wake(line: Line): void
  /** Any other event for the client. */
  deliver(line: Line, task: () => void): void
  /** Resolves once what is on its way has had its chance to arrive. Returns nothing if nothing is. */
  whenAtRest(): Promise<void> | undefined
}
