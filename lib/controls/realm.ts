// Under Jest the engine lives outside the test's sandbox, where it serves every file of a worker. Its arrays, objects,
// promises and errors would fail `toStrictEqual` and `instanceof` there, so the controls hand out their own.
import { types } from 'node:util'

/** The same error, as an instance of this realm's Error. */
export function ownError(thrown: unknown): unknown {
  if (thrown instanceof Error || !types.isNativeError(thrown as unknown)) return thrown
  const { message, stack, cause } = thrown as Error
  return Object.assign(new Error(message, cause ? { cause: ownError(cause) } : {}), thrown, { stack })
}

/** Runs `work`, which calls the engine. */
export function withOwnErrors<T>(work: () => T): T {
  try {
    return work()
  } catch (thrown) {
    throw ownError(thrown)
  }
}

export async function ownPromise<T>(promise: Promise<T>): Promise<T> {
  try {
    return await promise
  } catch (thrown) {
    throw ownError(thrown)
  }
}
