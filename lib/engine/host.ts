import type { Endpoint } from '../protocol/endpoint'

/** What an engine knows of the program around it. `Peer` is another engine. */
export interface Host<Peer> {
  /** The absolute path of the configuration file, or empty. */
  configFile: string
  /** As INFO describes them. */
  listeners: readonly string[]
  /** Where others reach this server. */
  endpoint: Endpoint
  /** Finds the server that REPLICAOF names. Unless it `mayCreate` one, there may be none. */
  findPeer: (endpoint: Endpoint, mayCreate: boolean) => Peer | undefined
  /** What SHUTDOWN does beyond an outage. Only the command line sets it: the process ends with its last server. */
  exit?: () => void
}
