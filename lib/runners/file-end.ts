// The end of a test file, after all its own hooks, and whether or not it has a set-up entry.
import { closeHub, leaveChildrenAlone } from '../clients/children/parent'
import { realProcess } from '../runtime/real-time'
import { isSandboxed, isTornDown } from '../runtime/sandbox'

// On the global object, so that it outlives jest.resetModules().
const AWAITED = Symbol.for('ioredis-double.end-awaited')

const globals = globalThis as {
  [AWAITED]?: boolean
  /** Its method came with Vitest 3.2, and waits for the end of the worker. */
  __vitest_worker__?: { onCleanup?(listener: () => void): void }
}

/** On the process that Jest's files share: what ends the file that is running. */
const END = Symbol.for('ioredis-double.end-of-file')

const worker = realProcess as { [END]?: () => void }

/**
 * An `afterAll` hook of ours would run before the file's own, which may still need their children. But Jest listens
 * for uncaught exceptions, with a function of the file's realm, for just as long as the file runs.
 */
function awaitEndInJest(): void {
  // An earlier file whose `setupFiles` failed had no such end.
  worker[END]?.()
  const onRemoved = (event: string | symbol, listener: unknown): void => {
    if (event === 'uncaughtException' && listener instanceof Function) end()
  }
  const end = (worker[END] = (): void => {
    delete worker[END]
    realProcess.off('removeListener', onRemoved)
    if (!isTornDown()) leaveChildrenAlone()
  })
  realProcess.on('removeListener', onRemoved)
}

/** A Jest worker goes on to other files, and a Vitest worker is killed, so the end of the process will not do. */
export function releaseChildrenAtEndOfFile(): void {
  if (globals[AWAITED]) return
  globals[AWAITED] = true
  if (isSandboxed) awaitEndInJest()
  else globals.__vitest_worker__?.onCleanup?.(closeHub)
}
