import { realProcess } from './real-time'

/** A runner that sandboxes its tests keeps the process alive during each, and reports any handle left after one. */
export const isSandboxed = realProcess !== process

const CANARY = Symbol.for('ioredis-double.canary')
const canary = isSandboxed ? ((globalThis as { [CANARY]?: object })[CANARY] ??= { isAlive: true }) : undefined

/**
 * Whether the test file is over. Jest 30 then empties every object that was put on the global one, a faked `Date`
 * among them, and warns whoever reads their properties. Work that is still pending must not run.
 */
export function isTornDown(): boolean {
  return canary !== undefined && Object.getOwnPropertyDescriptor(canary, 'isAlive')?.value !== true
}
