import type { Profile } from '../engine/engine'
import { readText } from '../files/text-file'
import { profileOf } from '../profiles'
import { DEFAULT_VERSION, ONE_OF_VERSIONS, versionNamed } from '../profiles/names'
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

function profileFor(given: string = DEFAULT_VERSION): Profile {
  const version = versionNamed(given)
  if (!version) throw new BadDirective('--version', `must be ${ONE_OF_VERSIONS}`)
  return profileOf(version)
}

function settingsOf({ configFile, readsStdin, directives, own }: Invocation): Settings {
  const settings = new Settings('.', profileFor(own.get('version')?.[0]))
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
