import type { Engine } from './engine'
import { INITIAL_CLOCK } from './time/clock'

/** Runs `restoreState` as one unit, and ends what a test may have left half done: pauses, transactions, late replies. */
export function startOver(engine: Engine, restoreState: () => void): void {
  engine.atomically(() => {
    engine.pause.reset()
    restoreState()
    for (const client of engine.clients.values()) {
      client.endTransaction()
      client.connection!.hurry()
    }
  })
  engine.scheduler.restartTimers()
  engine.observers.reset()
  engine.resetStatistics()
  engine.freshAt = { time: engine.now, changes: engine.changes }
}

/**
 * Puts everything back as it was at the start. Clients keep their connections, subscriptions and waits, and
 * `peers` stand for those that live on.
 */
export function reset(engine: Engine, peers: readonly object[]): void {
  const restarts = engine.features.started.map((state) => state.reset)
  for (const restart of restarts) restart?.begin?.(peers)
  engine.clock.restore(INITIAL_CLOCK)
  engine.scheduler.setActiveExpiry(true)
  engine.isStopped = false
  startOver(engine, () => {
    engine.config.reset()
    engine.acl.reset()
    engine.flush(engine.databases)
    engine.effects.record(0, ['FLUSHALL'])
    if (engine.profile.commands.has('function')) engine.effects.record(0, ['FUNCTION', 'FLUSH'])
  })
  for (const restart of restarts) restart?.finish?.()
}
