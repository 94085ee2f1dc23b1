// What the body does besides talking to Redis. A run lets that come to rest before each choice, so that requests over
// HTTP overlap, and so that a choice does not depend on which of two things happened to be quicker.
import { createHook } from 'node:async_hooks'
import { areTimersFaked } from '../runtime/fakes'
import { afterMicrotasks, onNextTurn, realMilliseconds, realProcess, realTimers } from '../runtime/real-time'
import { Timers } from './timers'

/** Bun and Deno have the function, but tell it little or nothing. */
const HAS_HOOKS = !realProcess.versions.bun && !realProcess.versions.deno

const SOCKETS = /^(TCP|PIPE|UDP|HTTP|PROCESS|WORKER)/
/** The names under which Node lists a request that it will answer by itself. */
const REQUESTS = /Req|ConnectWrap|WriteWrap|ShutdownWrap|CryptoJob/
/** A write to a socket of this process can be read in the next turn, and what that causes in the one after. */
const QUIET_TURNS_AFTER_IO = 3
/** A body that is never at rest gets this long between two messages. */
const MAX_SETTLING_MS = 50
const MAX_BUSY_TURNS = 100
/** What was given to `setImmediate` along with a command runs before the reply. */
const TURNS_PER_REPLY = 2
/** Under fake timers a run needs no turns, but gives one this often. */
const STEPS_PER_TURN = 1000

const activeResources = (): string[] => (HAS_HOOKS ? realProcess.getActiveResourcesInfo() : [])

export class Surroundings {
  readonly timers = new Timers(() => this.wake())
  /** Whether a flow may be waiting for something that we cannot see, such as a database. */
  get hasUnseenWork(): boolean {
    // Waiting for a socket that may be idle would let the body's fake timers run ahead of its replies.
    return this.hasUsedSockets || (this.hadSockets && !areTimersFaked())
  }

  private hasUsedSockets = !HAS_HOOKS
  private readonly hadSockets = activeResources().includes('TCPSocketWrap')
  /** The body is in a chain of `setImmediate`, which a reply may overtake but a timer may not. */
  isBusy = false
  private busyTurns = 0
  private hasDoneIo = !HAS_HOOKS
  private activity = 0
  private isOwn = false
  private stepsSinceTurn = 0
  private onWake: (() => void) | undefined = undefined
  private readonly hook = HAS_HOOKS
    ? createHook({ init: (_id, type, _trigger, resource) => this.notice(type, resource) }).enable()
    : undefined

  /** Resolves once the body has done all that it can without a reply or a timer, or is busy. */
  async settle(): Promise<void> {
    if (!this.isBusy) this.busyTurns = 0
    this.isBusy = false
    if (areTimersFaked()) {
      // The test moves its timers on at the next turn, and counts on every reply having come by then.
      await new Promise<void>((resolve) => afterMicrotasks(resolve))
      if (!this.hasDoneIo && ++this.stepsSinceTurn < STEPS_PER_TURN) return
    }
    this.stepsSinceTurn = 0
    const deadline = realMilliseconds() + MAX_SETTLING_MS
    for (let quiet = 0, turns = 1; quiet < (this.hasDoneIo ? QUIET_TURNS_AFTER_IO : 1); quiet++, turns++) {
      const before = this.activity
      await new Promise<void>((resolve) => this.asOwn(() => onNextTurn(resolve)))
      const hasRequests = this.hasDoneIo && activeResources().some((name) => REQUESTS.test(name))
      if (this.activity === before && !hasRequests) continue
      if (hasRequests ? realMilliseconds() > deadline : ++this.busyTurns > MAX_BUSY_TURNS) return
      this.isBusy = !this.hasDoneIo && turns >= TURNS_PER_REPLY
      if (this.isBusy) return
      quiet = -1
    }
  }

  /** Resolves at the next `wake`, with true, or after real milliseconds, with false. */
  sleep(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (isWoken: boolean): void => {
        this.onWake = undefined
        realTimers.clearTimeout(timer)
        resolve(isWoken)
      }
      const timer = this.asOwn(() => realTimers.setTimeout(end, milliseconds, false))
      this.onWake = () => end(true)
    })
  }

  /** Something has happened that a run may be waiting for. */
  wake(): void {
    this.onWake?.()
  }

  close(): void {
    this.hook?.disable()
    this.timers.close()
  }

  private notice(type: string, resource: object): void {
    if (type === 'PROMISE' || this.isOwn) return
    if (type === 'Timeout') {
      this.timers.add(resource)
      return this.wake()
    }
    if (SOCKETS.test(type)) this.hasUsedSockets = true
    // The names of Node's native resources are in capitals.
    if (type === type.toUpperCase()) this.hasDoneIo = true
    if (type === 'Immediate' || this.hasDoneIo) this.activity++
  }

  private asOwn<T>(work: () => T): T {
    this.isOwn = true
    try {
      return work()
    } finally {
      this.isOwn = false
    }
  }
}
