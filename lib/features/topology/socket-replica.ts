import type { Client } from '../../engine/clients/client'
import type { Endpoint } from '../../protocol/endpoint'
import { realMilliseconds } from '../../runtime/real-time'
import type { Commands, ReplicaLink } from './replica-link'

/** A replica at the other end of a connection, such as a real Redis. */
export class SocketReplica implements ReplicaLink {
  acknowledged = 0
  /** In real time, which the other process keeps. */
  heardAt = realMilliseconds()
  /** How far into the stream its append-only log is on disk. */
  logged = -1
  listeningPort = 0
  announcedHost: string | undefined = undefined
  /** It wants the snapshot alone, as `redis-cli --rdb` does. */
  wantsOnlySnapshot = false

  constructor(private readonly client: Client) {}

  get endpoint(): Endpoint {
    return { host: this.announcedHost ?? this.client.address.replace(/:\d+$/, ''), port: this.listeningPort }
  }

  get lag(): number {
    return Math.floor((realMilliseconds() - this.heardAt) / 1000)
  }

  hasLogged(offset: number): boolean {
    return this.logged >= offset
  }

  send(_: Commands, encoded: Buffer[]): void {
    this.client.connection!.sendEncoded(encoded)
  }

  drop(): void {
    this.client.connection!.close()
  }
}
