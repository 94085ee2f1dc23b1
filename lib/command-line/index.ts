import { readText } from '../files/text-file'
import { parseDirectives } from './directives'
import { type Invocation, parseFlags } from './flags'
import { runGroup } from './group'
import { HELP, versionLine } from './help'
import { asksForGroup } from './layout'
import { onOneLine } from './output'
import { Settings } from './settings'
import { runStandalone } from './standalone'
import { outliveTerminal } from './terminal'

const STDIN = 'standard input'

function settingsOf({ configFile, readsStdin, directives }: Invocation): Settings {
  const settings = new Settings()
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
    else if (invocation.own.has('version')) console.log(versionLine())
    else if (asksForGroup(invocation)) await runGroup(invocation, settingsOf(invocation))
    else await runStandalone(invocation, settingsOf(invocation))
  } catch (thrown) {
    console.error(`ioredis-double: ${onOneLine((thrown as Error).message.replace(/^ioredis-double: /, ''))}`)
    process.exit(1)
  }
}
