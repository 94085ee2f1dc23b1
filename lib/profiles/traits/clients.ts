import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const clientsTraits = {
  /** A subcommand is only an argument: its command checks it when it runs, and messages name that command alone. */
  subcommandsAreArguments: before('7.0'),
  /** The error for an unknown command quotes with backticks, and puts a comma after each argument. */
  quotesWithBackticks: before('7.0'),
  /** The error for an unknown command speaks of arguments only if there are some. */
  omitsEmptyArguments: ['8.6'],
  /** COMMAND has no flag for what may run while a script is busy. */
  lacksAllowBusyFlag: before('7.0'),
  /** Out of memory, MULTI queues no command at all, not even a read. */
  queuesNothingWhenFull: before('7.2'),
  /** A client that is a monitor or a replica may still read and write keys. */
  monitorsMayUseKeys: before('7.0'),
  /** A client that has not authenticated gets NOAUTH even for an unknown command or a wrong number of arguments. */
  authenticatesFirst: ['valkey-9.1'],
  /** The error for a command that MULTI does not take names it. */
  namesCommandRefusedInMulti: ['valkey-9.1'],
  /** HELLO acts on each option as it reads it, so one that fails leaves those before it in force. */
  helloActsAsItReads: before('7.2'),
  /** HELLO answers NOPROTO to a version that is no number, and WRONGPASS does not speak of disabled users. */
  hasFirstHandshake: before('7.0'),

  /** CLIENT has no LADDR filter, LIST ID or PAUSE mode, and its list has no `laddr` or `redir`. */
  clientLacksOptionsOf62: before('6.2'),
  /** CLIENT KILL takes any integer as an id, and 0 as no filter. */
  killTakesAnyId: before('7.0'),
  /** CLIENT LIST has no `ssub`, `multi-mem`, `rbs`, `rbp` or `resp`. */
  clientLacksFieldsOf70: before('7.0'),
  /** CLIENT LIST has no `lib-name` or `lib-ver`. */
  clientLacksLibrary: before('7.2'),
  /** CLIENT KILL has no MAXAGE, and CLIENT LIST no `watch`. */
  clientLacksOptionsOf74: before('7.4'),
  /** CLIENT LIST has no `io-thread`. */
  clientLacksThread: [...before('8.0'), ...VALKEY],
  /** CLIENT LIST counts each client's bytes and commands. */
  countsClientTraffic: ['8.6', ...VALKEY],
  /** CLIENT LIST takes the filters of CLIENT KILL, ID takes several ids, and TYPE takes `primary`. */
  listTakesFilters: VALKEY,
  /** Clients can be picked by name, library, database and more, and each filter has a NOT- form. */
  hasNegatedFilters: ['valkey-9.1'],
  /** Outside a cluster, a replica redirects the clients that sent CLIENT CAPA redirect, and READONLY is allowed. */
  redirectsWithoutCluster: VALKEY,
  /** READWRITE answers OK outside a cluster. */
  readwriteNeedsNoCluster: [...before('7.0'), ...VALKEY],

  /** PUBSUB NUMPAT counts a pattern once for each client that has it. */
  countsPatternSubscriptions: before('7.0'),
  /** A client gets the messages that its own command publishes ahead of that command's reply. */
  messagesPrecedeReply: before('7.2'),
  /** A client gets the invalidations that its own command causes ahead of that command's reply. */
  invalidationsPrecedeReply: before('7.0'),
  /** A flush that waits for the memory is answered before its invalidation goes out. */
  flushAnswersFirst: [...before('7.4'), ...VALKEY],
  /** When a script reads anything, the keys that it declared are tracked, and not those that it read. */
  scriptsTrackDeclaredKeys: before('7.2'),
  /** CLIENT TRACKING accepts prefixes that overlap. */
  prefixesMayOverlap: before('7.0'),

  /** ACL rules cover neither channels nor payloads. */
  aclLacksChannels: before('6.2'),
  /** ACL rules have no selectors, no read or write patterns and no say in SORT's patterns. GETUSER gives lists. */
  aclLacksSelectors: before('7.0'),
  /** NOPERM does not name the user, and ACL LOG has no ids or timestamps. */
  aclRefusesAnonymously: before('7.2'),
  /** A blocked command is served even if its user has lost the permission meanwhile. */
  servesBlockedUnchecked: before('7.2'),
  /** MONITOR and the slow log show the names given to ACL GETUSER and DELUSER. */
  showsUserNames: before('7.2'),
  /** A new user has neither payload flag. */
  usersStartWithoutPayloadFlag: before('7.2'),
  /** The payload flags are accepted and forgotten. */
  ignoresPayloadFlags: ['valkey-9.1'],
  /** ACL rules can keep a user to some databases. */
  aclCoversDatabases: ['valkey-9.1'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof clientsTraits> {}
}
