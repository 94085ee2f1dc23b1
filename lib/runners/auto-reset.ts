import { wrongArgument } from '../controls/checks'

// On the global object, so that the choice outlives jest.resetModules().
const AUTO_RESET = Symbol.for('ioredis-double.autoReset')
const shared = globalThis as { [AUTO_RESET]?: boolean }

/** Whether `ioredis-double/jest` and `ioredis-double/vitest` reset after each test. It holds for one test file. */
export function setAutoReset(isOn: boolean): void {
  if (typeof isOn !== 'boolean') throw wrongArgument('the argument of setAutoReset()', 'a boolean', isOn)
  shared[AUTO_RESET] = isOn
}

/** @internal */
export function isAutoResetOn(): boolean {
  return shared[AUTO_RESET] !== false
}
