import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const serverTraits = {
  /** It calls itself Valkey. */
  isValkey: VALKEY,
  /** LOLWUT names Valkey too. */
  lolwutNamesValkey: ['valkey-9.1'],

  /** CONFIG GET takes one pattern and CONFIG SET one parameter. Its errors are worded otherwise. */
  configTakesOneParameter: before('7.0'),

  /** INFO takes one section, counts no errors, and has none of the fields that came with 7.0. */
  infoLacksFieldsOf70: before('7.0'),
  /** INFO counts neither watchers, subscribers, blocking keys nor ACL denials. */
  infoLacksFieldsOf72: before('7.2'),
  /** INFO does not count the fields of hashes that have a TTL. */
  infoLacksFieldExpiry: [...before('7.4'), 'valkey-8.1'],
  /** INFO counts those fields under Valkey's names. */
  infoCountsVolatileItems: ['valkey-9.1'],
  /** INFO has no Threads or Keysizes section. */
  infoLacksSectionsOf80: [...before('8.0'), ...VALKEY],
  /** INFO has a Hotkeys section. */
  infoHasHotkeys: ['8.6'],

  /** COMMAND gives neither tips, key specs nor subcommands, and does not know QUIT. */
  commandLacksKeySpecs: before('7.0'),
  /** COMMAND gives an empty array, and not an empty set, for a command without subcommands. */
  subcommandsAreAlwaysArray: ['valkey-9.1'],
  /** COMMAND DOCS gives no `display_text`. */
  docsLackDisplayText: before('7.2'),
  /** HELP has a shorter heading, one line for each subcommand, and none for itself. */
  helpIsCompact: before('7.0'),

  /** SLOWLOG GET takes any negative count as all. */
  slowlogTakesAnyCount: before('7.0'),
  /** Large requests and replies are logged, as slow commands are. */
  keepsCommandLog: VALKEY,
  /** LATENCY LATEST adds the sum and the number of each event's spikes. */
  latencyHasTotals: VALKEY,
  /** SHUTDOWN takes only SAVE or NOSAVE. */
  shutdownTakesOneOption: before('7.0'),
  /** DEBUG has no REPLICATE, POPULATE takes a negative count, and PROTOCOL has another sample double. */
  hasFirstDebug: before('7.0'),
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof serverTraits> {}
}
