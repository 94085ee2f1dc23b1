export interface Resettable {
  reset(): void
  /** A group has this, to follow the reset of its servers, which were registered before it. */
  resetGroup?(): void
}

// On the global object, so that every copy of this module in one test file sees the same servers.
const REGISTRY = Symbol.for('ioredis-double.resettable')
const registered = ((globalThis as { [REGISTRY]?: Set<WeakRef<Resettable>> })[REGISTRY] ??= new Set<
  WeakRef<Resettable>
>())
const forgotten = new FinalizationRegistry<WeakRef<Resettable>>((reference) => registered.delete(reference))

/** Includes something in `resetAll`, without keeping it alive. @internal */
export function register(resettable: Resettable): void {
  const reference = new WeakRef(resettable)
  registered.add(reference)
  forgotten.register(resettable, reference)
}

/** Resets every server, private ones too. Clients stay connected. */
export function resetAll(): void {
  for (const reference of registered) {
    const resettable = reference.deref()
    if (resettable?.resetGroup) resettable.resetGroup()
    else resettable?.reset()
  }
}
