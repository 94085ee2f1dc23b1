// A wrong argument to a control throws at once, and says what was expected.
import { inspect } from 'node:util'

export function wrongArgument(what: string, expected: string, actual: unknown): TypeError {
  const shown = inspect(actual, { depth: 1, maxArrayLength: 5, maxStringLength: 60, breakLength: Infinity })
  return new TypeError(`ioredis-double: ${what} must be ${expected}, got ${shown}`)
}

/** Unlike `instanceof Object` and the like, this holds across Jest's realms. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Refuses anything but an object whose keys are among `known`. */
export function checkOptions(what: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options) || Object.keys(options).some((key) => !known.includes(key))) {
    throw wrongArgument(what, `an object with any of ${known.join(', ')}`, options)
  }
}

export function checkDuration(what: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER) return value
  throw wrongArgument(what, 'a number of milliseconds, 0 or more', value)
}

export function checkInteger(what: string, value: unknown, min: number, max = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value
  throw wrongArgument(what, max === Infinity ? `an integer, ${min} or more` : `an integer from ${min} to ${max}`, value)
}
