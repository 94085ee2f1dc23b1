// Builds the profile of a version from that of Redis 8.0.2, its recorded differences and its traits.
import { type CommandRow, RecordedTable } from '../engine/commands/recorded-table'
import type { Profile } from '../engine/engine'
import { modulesAmong } from '../engine/features'
import type { DEFAULT_VERSION, Version } from './names'
import { parametersOf, type RecordedParameters } from './other-parameters'
import { commandRows } from './redis-8'
import { traitsOf } from './traits'
import type { RecordedVersion } from './versions/recorded-version'

export type OtherVersion = Exclude<Version, typeof DEFAULT_VERSION>

const RECORDED: Record<OtherVersion, () => unknown> = {
  '6.0': () => require('./versions/redis-6-0'),
  '6.2': () => require('./versions/redis-6-2'),
  '7.0': () => require('./versions/redis-7-0'),
  '7.2': () => require('./versions/redis-7-2'),
  '7.4': () => require('./versions/redis-7-4'),
  '8.6': () => require('./versions/redis-8-6'),
  'valkey-8.1': () => require('./versions/valkey-8-1'),
  'valkey-9.1': () => require('./versions/valkey-9-1'),
}

function rowsOf({ absent, commands }: RecordedVersion): CommandRow[] {
  const rows = new Map([...commandRows, ...commands].map((row) => [row[0], row]))
  for (const name of absent.split(' ')) rows.delete(name)
  // A command's row comes before those of its subcommands.
  return [...rows.values()].sort(([a], [b]) => (a < b ? -1 : 1))
}

export function otherProfile(name: OtherVersion, base: Profile): Profile {
  const { facts, parameters } = RECORDED[name]() as { facts: RecordedVersion; parameters: RecordedParameters }
  const { version, release, syntax } = facts
  return {
    ...base,
    name,
    version,
    release,
    syntax,
    traits: traitsOf(name),
    parameters: parametersOf(base.parameters, parameters),
    commands: new RecordedTable(rowsOf(facts), traitsOf(name), modulesAmong(base.features)),
  }
}
