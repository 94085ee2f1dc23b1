/** Which keys a client hears of: those it reads, all or by its choice, or any that have one of its prefixes. */
export type TrackingMode = 'default' | 'optin' | 'optout' | 'bcast'

export interface TrackingOptions {
  readonly mode: TrackingMode
  /** The id of the client that gets the messages, or 0 for the tracking client itself. */
  readonly redirect: number
  /** NOLOOP. */
  readonly ignoresOwnWrites: boolean
  readonly prefixes: readonly string[]
}

/** One client's tracking. */
export interface Tracker extends TrackingOptions {
  /** CLIENT CACHING has made an exception for the next command or transaction. */
  makesException: boolean
  isRedirectBroken: boolean
}
