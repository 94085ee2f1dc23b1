import type { Handlers } from '../../engine/commands/command'
import type { Engine } from '../../engine/engine'
import { error, syntaxError } from '../../engine/errors'
import { persistenceOf } from '../persistence/persistence'
import { CommandError, NO_REPLY } from '../../protocol/reply'
import { abortScript } from '../scripting/scripting'

const OPTIONS = ['save', 'nosave', 'now', 'force', 'abort'] as const
const WARNING = 3

/** Brings the files up to date and ends the server. Returns false, with the server still up, if saving failed. */
export function shutDown(engine: Engine, options: readonly string[]): boolean {
  const persistence = persistenceOf(engine)
  const saves = options.includes('save') || (!options.includes('nosave') && persistence.snapshots.hasSavePoints)
  if (!persistence.saveAll(saves)) {
    if (!options.includes('force')) {
      engine.log(WARNING, 'Staying up, as the data could not be saved. SHUTDOWN NOSAVE FORCE stops without it.')
      return false
    }
    engine.log(WARNING, 'Stopping although the data could not be saved')
  }
  // A process ends before its script is aborted, so that half of a script never reaches the append-only file.
  engine.host.exit?.()
  engine.stop()
  abortScript(engine)
  return true
}

export const shutdownHandlers: Handlers = {
  shutdown(call) {
    const options: string[] = []
    while (call.hasMore) options.push(call.choice(OPTIONS))
    if (options.includes('save') && options.includes('nosave')) throw syntaxError()
    if (options.includes('abort')) {
      throw options.every((option) => option === 'abort') ? error('No shutdown in progress.') : syntaxError()
    }
    const { engine } = call
    if (engine.busyError && !options.includes('nosave')) throw new CommandError(engine.busyError)
    if (!shutDown(engine, options)) throw error('Errors trying to SHUTDOWN. Check logs.')
    return NO_REPLY
  },
}
