// We lean on members that ioredis does not promise to keep. A client that lacks one must not go on to a real server.

export function unsupported(finding: string): Error {
  return new Error(
    `ioredis-double cannot keep this client off the network: ${finding}. ` +
      'It supports ioredis 4.28 to 6, and iovalkey. Look for a later ioredis-double, or pin the client to one of those.',
  )
}

export function requireMethods(prototype: object, className: string, names: readonly string[]): void {
  const missing = names.filter((name) => typeof Reflect.get(prototype, name) !== 'function')
  if (missing.length > 0) throw unsupported(`its ${className} class has no ${missing.join(', ')}`)
}

export function method(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true }
}
