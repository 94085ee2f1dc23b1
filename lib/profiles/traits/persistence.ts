import type { TraitsOf } from '../../engine/traits'
import { before, type Declared } from './ranges'

export const persistenceTraits = {
  /** Snapshots and DUMP payloads have format 9, with ziplists. */
  writesRdb9: before('7.0'),
  writesRdb10: ['7.0'],
  writesRdb11: ['7.2', 'valkey-8.1'],
  writesRdb13: ['8.6'],
  /** They have Valkey's own format, 80. */
  writesValkeyRdb: ['valkey-9.1'],
  /** The append-only log is one file, with no manifest. */
  logsToOneFile: before('7.0'),
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof persistenceTraits> {}
}
