/**
 * One object for each test file or process, which every copy of this package there shares, and which outlives
 * jest.resetModules(). It is sealed, so that Jest does not empty it under a client that outlives its file.
 */
export function globalState<T extends object>(name: string, create: () => T): T {
  const states = globalThis as unknown as Record<symbol, T | undefined>
  return (states[Symbol.for(`ioredis-double.${name}`)] ??= Object.seal(create()))
}
