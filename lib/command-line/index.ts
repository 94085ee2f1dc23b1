import type { Profile } from '../engine/engine'
import { readText } from '../files/text-file'
import { profileOf } from '../profiles'
import {
  areModuleNames,
  DEFAULT_VERSION,
  MODULE_NAMES,
  type ModuleName,
  ONE_OF_VERSIONS,
  versionNamed,
} from '../profiles/names'
import { BadDirective, parseDirectives } from './directives'
import { type Invocation, parseFlags } from './flags'
import { runGroup } from './group'
import { HELP, versionLine } from './help'
import { asksForGroup } from './layout'
import { onOneLine } from './output'
import { Settings } from './settings'
import { runStandalone } from './standalone'
import { outliveTerminal } from './terminal'

const STDIN = 'standard input'

/** Each use of the flag has names with commas between them, or `none`. */
function modulesFor(given: readonly string[] | undefined): ModuleName[] | undefined {
  const names = given?.flatMap((list) => list.toLowerCase().split(/[\s,]+/)).filter((name) => name && name !== 'none')
  if (names === undefined || areModuleNames(names)) return names
  throw new BadDirective('--modules', `must be none, or some of ${MODULE_NAMES.join(',')}`)
}

function profileFor(own: Invocation['own']): Profile {
  const version = versionNamed(own.get('version')?.[0] ?? DEFAULT_VERSION)
  if (!version) throw new BadDirective('--version', `must be ${ONE_OF_VERSIONS}`)
  return profileOf(version, modulesFor(own.get('modules')))
}

function settingsOf({ configFile, readsStdin, directives, own }: Invocation): Settings {
  const settings = new Settings('.', profileFor(own))
  if (configFile !== undefined) settings.addFile(configFile)
  if (readsStdin) settings.add(parseDirectives(readText(0, STDIN), STDIN))
  settings.add(directives)
  return settings
}

/** Runs the `ioredis-double` command. A start that fails ends the process at once, so nothing is saved. */
export async function runCommandLine(args: readonly string[]): Promise<void> {
  outliveTerminal()
  try {
    const invocation = parseFlags(args)
    if (invocation.own.has('help')) console.log(HELP)
    else if (invocation.own.get('version')?.length === 0) console.log(versionLine())
    else if (asksForGroup(invocation)) await runGroup(invocation, settingsOf(invocation))
    else await runStandalone(invocation, settingsOf(invocation))
  } catch (thrown) {
    console.error(`ioredis-double: ${onOneLine((thrown as Error).message.replace(/^ioredis-double: /, ''))}`)
    process.exit(1)
  }
}
