import { coreHandlers } from '../commands/handlers'
import { type CommandRow, RecordedTable } from '../engine/commands/recorded-table'
import { ParameterTable } from '../engine/config/parameter-table'
import { PARAMETERS } from '../engine/config/parameters'
import type { Profile } from '../engine/engine'
import type { Feature } from '../engine/handlers'
import { addedStrings } from '../features/added-strings'
import { administration } from '../features/administration'
import { bitmaps } from '../features/bitmaps'
import { geo } from '../features/geo'
import { help } from '../features/help'
import { hyperLogLog } from '../features/hyperloglog'
import { listeners } from '../features/listeners'
import { persistence } from '../features/persistence'
import { scripting } from '../features/scripting'
import { streams } from '../features/streams'
import { topology } from '../features/topology'
import recordedCommands from '../recorded/commands.json'

/** The first that claims a command has it, so those that take commands out of a wider group come before that group's. */
const features: Feature[] = [
  help,
  scripting,
  persistence,
  topology,
  administration,
  streams,
  bitmaps,
  geo,
  hyperLogLog,
  addedStrings,
  listeners,
]

export const commandRows = recordedCommands as CommandRow[]

/** Redis 8.0.2: the default, and what every other profile is kept as differences from. */
export const redis8: Profile = {
  name: '8.0',
  version: '8.0.2',
  release: '8.0.2',
  traits: {},
  syntax: {},
  commands: new RecordedTable(commandRows),
  parameters: new ParameterTable(Object.assign({}, PARAMETERS, ...features.map(({ parameters }) => parameters))),
  handlers: coreHandlers,
  features,
}
