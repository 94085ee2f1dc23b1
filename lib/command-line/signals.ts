import type { Engine } from '../engine/engine'
import { LogLevel } from '../engine/log'
import { shutDown } from '../features/administration/shutdown'

const SCRIPT_POLL_MS = 50

/** Shuts down on SIGINT and SIGTERM. A running script gets to finish, since half of one must not be saved. */
export function stopOnSignals(engine: Engine): void {
  let isWaiting = false
  const stop = (options: readonly string[]): void => {
    isWaiting = engine.busyError !== undefined && !options.includes('nosave')
    if (isWaiting) setTimeout(stop, SCRIPT_POLL_MS, options)
    else shutDown(engine, options)
  }
  const parameters = { SIGINT: 'shutdown-on-sigint', SIGTERM: 'shutdown-on-sigterm' } as const
  for (const [signal, parameter] of Object.entries(parameters)) {
    process.on(signal, () => {
      engine.log(LogLevel.notice, `Stopping on ${signal}`)
      stop(isWaiting ? ['nosave', 'force'] : engine.config.values[parameter])
      if (isWaiting)
        engine.log(LogLevel.warning, 'Waiting for a script to end. Another signal stops at once, without saving.')
    })
  }
}
