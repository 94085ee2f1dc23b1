/** Where `listen` serves other processes. */
export interface ListenOptions {
  /** 0, the default, takes a free port. */
  readonly port?: number
  /** One address or several, as in Redis's `bind`. The default is 127.0.0.1. */
  readonly host?: string | readonly string[]
  /** A Unix socket, in place of a port. */
  readonly path?: string
  /** Serves TLS, as the server's `tls-*` parameters set it up. */
  readonly tls?: boolean
}

/** An open port or socket, on which other processes reach a server. */
export interface Listener {
  /** The first address. For a Unix socket it is empty, and `port` is 0. */
  readonly host: string
  /** The TCP port that it took. */
  readonly port: number
  /** Only for a Unix socket. */
  readonly path?: string
  /** The address as a URL, to give to a client. */
  readonly url: string
  /** Stops listening and drops this listener's clients. */
  close(): Promise<void>
}
