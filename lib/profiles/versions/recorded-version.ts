import type { CommandRow } from '../../engine/commands/recorded-table'

/** A file of recorded/versions/, which scripts/record-version-facts.mjs writes. */
export interface RecordedVersion {
  readonly version: string
  readonly release: string
  /** The commands and subcommands of Redis 8.0.2 that it lacks, joined by spaces. */
  readonly absent: string
  /** Those that it adds, or describes otherwise. */
  readonly commands: readonly CommandRow[]
  readonly syntax: Readonly<Record<string, object>>
}
