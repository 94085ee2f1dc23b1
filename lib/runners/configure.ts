import { canShareServers, closeHub, watchChildren } from '../clients/children/parent'
import { isPassthroughEntry } from '../clients/network/addresses'
import { nodeRedisIfIntercepted, watchNetwork } from '../clients/network/watch'
import { checkOptions, wrongArgument } from '../controls/checks'
import { type Settings, settings } from '../controls/settings'
import { areModuleNames, ONE_OF_VERSIONS, SOME_OF_MODULES, versionNamed } from '../profiles/names'

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean]

const isOneOf =
  (...choices: unknown[]) =>
  (value: unknown): boolean =>
    choices.includes(value)

const isListOf =
  (accepts: Rule[1]) =>
  (value: unknown): boolean =>
    Array.isArray(value) && Array.from(value).every(accepts)

const isRowCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 1000

const RULES: Record<keyof Settings, Rule> = {
  autoReset: ["true, false or 'rollback'", isOneOf(true, false, 'rollback')],
  version: [ONE_OF_VERSIONS, (value) => versionNamed(value) !== undefined],
  modules: [SOME_OF_MODULES, areModuleNames],
  timing: ["'prompt' or 'network'", isOneOf('prompt', 'network')],
  commandsOnFailure: [
    'a boolean, or a whole number of rows from 1 to 1000',
    (value) => typeof value === 'boolean' || isRowCount(value),
  ],
  passthrough: ["an array of ports, 'host:port', 'host:*', URLs or socket paths", isListOf(isPassthroughEntry)],
  unknownAddresses: ["'create' or 'refuse'", isOneOf('create', 'refuse')],
  intercept: ["an array of 'node-redis' and 'child-processes'", isListOf(isOneOf('node-redis', 'child-processes'))],
}

/** As `configure`. An error says that the settings are `what`, and ends the name of each with `where`. @internal */
export function applySettings(given: unknown, what: string, where = ''): void {
  checkOptions(what, given, Object.keys(RULES))
  const changes = Object.entries(given as Settings).filter(([, value]) => value !== undefined)
  for (const [name, value] of changes) {
    const [expected, accepts] = RULES[name as keyof Settings]
    if (!accepts(value)) throw wrongArgument(`'${name}'${where}`, expected, value)
  }
  if ((given as Settings).intercept?.includes('child-processes') && !canShareServers) {
    throw new Error(
      "ioredis-double: 'child-processes' needs Node, and the package's own files. In a bundle, mark it as external.",
    )
  }
  for (const [name, value] of changes) Object.assign(settings, { [name]: Array.isArray(value) ? [...value] : value })
  if (settings.intercept.length > 0) watchNetwork()
  if (settings.intercept.includes('child-processes')) watchChildren()
  else closeHub()
  nodeRedisIfIntercepted()?.watchGroups()
}

/** Changes the settings that are given, for this test file or process. If any is wrong, it throws and changes none. */
export function configure(given: Settings): void {
  applySettings(given, 'the argument of configure()')
}

/** The same as `configure({ autoReset: isOn })`. */
export function setAutoReset(isOn: boolean): void {
  if (typeof isOn !== 'boolean') throw wrongArgument('the argument of setAutoReset()', 'a boolean', isOn)
  settings.autoReset = isOn
}
