import { shutDown } from '../features/administration/shutdown'
import type { Engine } from '../engine/engine'
import { NOTICE, WARNING } from './output'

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
      engine.log(NOTICE, `Stopping on ${signal}`)
      stop(isWaiting ? ['nosave', 'force'] : engine.config.values[parameter])
      if (isWaiting) engine.log(WARNING, 'Waiting for a script to end. Another signal stops at once, without saving.')
    })
  }
}
