import { error, syntaxError } from '../../engine/errors'
import type { Handlers, Uses } from '../../engine/handlers'
import { LogLevel } from '../../engine/log'
import { CommandError, NO_REPLY } from '../../protocol/reply'
import { persistence } from '../persistence'

type Needs = 'busyError' | 'features' | 'host' | 'log' | 'stop'

const OPTIONS = ['save', 'nosave', 'now', 'force', 'abort'] as const

/** Brings the files up to date and ends the server. Returns false, with the server still up, if saving failed. */
export function shutDown(engine: Uses<Needs>, options: readonly string[]): boolean {
  const files = engine.features.use(persistence)
  const saves = options.includes('save') || (!options.includes('nosave') && files.snapshots.hasSavePoints)
  if (!files.saveAll(saves)) {
    if (!options.includes('force')) {
      engine.log(
        LogLevel.warning,
        'Staying up, as the data could not be saved. SHUTDOWN NOSAVE FORCE stops without it.',
      )
      return false
    }
    engine.log(LogLevel.warning, 'Stopping although the data could not be saved')
  }
  // A process ends before its script is aborted, so that half of a script never reaches the append-only file.
  engine.host.exit?.()
  engine.stop()
  return true
}

export const shutdownHandlers: Handlers<Needs> = {
  shutdown(call) {
    const options: string[] = []
    const { shutdownTakesOneOption } = call.engine.traits
    if (shutdownTakesOneOption && call.remaining > 1) throw syntaxError()
    while (call.hasMore) options.push(call.choice(shutdownTakesOneOption ? ['save', 'nosave'] : OPTIONS))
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
