// The body's real timers, as part of a run's order. None fires early. One whose time has come waits for its turn, as it
// would behind other work, so that the order does not depend on how fast the machine is.
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks'
import { realMilliseconds, runUncaught } from '../runtime/real-time'

/** Set in the body and in all that it starts, but not in a worker or a poller that was made before the call. */
export const bodyContext = new AsyncLocalStorage<true>()

/** Node's timer, with members that it does not document. A timer that lacks them is left to fire by itself. */
interface Handle {
  _onTimeout: ((...args: unknown[]) => void) | null
  readonly _idleTimeout: number
  readonly _repeat: number | null
  hasRef(): boolean
}

export interface Timer {
  /** In the run's own time. */
  dueAt: number
  realDueAt: number
  readonly isOfBody: boolean
  /** Set once its real time has come. */
  ripe: { readonly since: number; readonly callback: () => void } | undefined
  readonly handle: Handle
  readonly gate: Handle['_onTimeout']
}

export class Timers {
  /** The run's own time, in milliseconds. It moves a little with each message, and up to each timer that fires. */
  now = 0
  /** Called when a timer of the body's fires after the run. */
  onStray: (() => void) | undefined = undefined
  private readonly pending = new Map<Handle, Timer>()
  private isClosed = false

  constructor(private readonly onRipe: () => void) {}

  /** The soonest first. One that keeps no process alive is not the body's concern, and fires by itself. */
  get awaited(): Timer[] {
    for (const [handle, { gate }] of this.pending) if (handle._onTimeout !== gate) this.pending.delete(handle)
    return [...this.pending.values()]
      .filter(({ handle, ripe }) => ripe || handle.hasRef())
      .sort((a, b) => a.dueAt - b.dueAt)
  }

  hasBodyTimerBy(realTime: number): boolean {
    return this.awaited.some(({ isOfBody, realDueAt }) => isOfBody && realDueAt <= realTime)
  }

  /** Takes a timer that Node has just started, or started again. */
  add(resource: object): void {
    const handle = resource as Handle
    const { _onTimeout: callback, _idleTimeout: delay } = handle
    if (typeof callback !== 'function' || typeof delay !== 'number' || !handle.hasRef()) return
    const known = this.pending.get(handle)
    const times = { dueAt: this.now + delay, realDueAt: realMilliseconds() + delay, ripe: undefined }
    if (known) return void Object.assign(known, times)
    const gate = (...args: unknown[]): void => {
      if (this.isClosed || !handle.hasRef() || this.pending.get(handle) !== timer) {
        if (this.pending.get(handle) === timer) this.pending.delete(handle)
        if (timer.isOfBody) this.onStray?.()
        return callback.apply(handle, args)
      }
      timer.ripe ??= { since: realMilliseconds(), callback: AsyncResource.bind(() => callback.apply(handle, args)) }
      this.onRipe()
    }
    const timer: Timer = { ...times, isOfBody: bodyContext.getStore() === true, handle, gate }
    handle._onTimeout = gate
    this.pending.set(handle, timer)
  }

  /** The timer must be ripe. */
  fire(timer: Timer): void {
    const { handle, ripe } = timer
    this.now = Math.max(this.now, timer.dueAt)
    timer.ripe = undefined
    if (handle._repeat === null) this.pending.delete(handle)
    else timer.dueAt = this.now + handle._repeat
    runUncaught(ripe!.callback)
  }

  /** From now on every timer fires by itself. */
  close(): void {
    this.isClosed = true
    for (const timer of this.awaited) if (timer.ripe && timer.handle._onTimeout === timer.gate) this.fire(timer)
  }
}
