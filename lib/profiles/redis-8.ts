import { coreHandlers } from '../commands/handlers'
import { type CommandRow, RecordedTable } from '../engine/commands/recorded-table'
import { ParameterTable } from '../engine/config/parameter-table'
import { PARAMETERS } from '../engine/config/parameters'
import type { Profile } from '../engine/engine'
import { modulesAmong } from '../engine/features'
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
import { loadedModules, moduleFeatures } from './modules'
import type { ModuleName, Version } from './names'

/** The first that claims a command has it, so those that take commands out of a wider group come before that group's. */
const ownFeatures: Feature[] = [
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

/** Redis 8.0.2, which every other profile is kept as differences from, with the modules that `version` would have. */
export function baseProfile(version: Version, modules: readonly ModuleName[]): Profile {
  const features = [...ownFeatures, ...moduleFeatures(version, modules)]
  return {
    name: '8.0',
    version: '8.0.2',
    release: '8.0.2',
    modules,
    traits: {},
    syntax: {},
    commands: new RecordedTable(commandRows, {}, modulesAmong(features)),
    parameters: new ParameterTable(Object.assign({}, PARAMETERS, ...features.map(({ parameters }) => parameters))),
    handlers: coreHandlers,
    features,
  }
}

export const redis8: Profile = baseProfile('8.0', loadedModules('8.0', undefined))
