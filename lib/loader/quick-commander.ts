/** Early in the alphabet, in every version of ioredis. */
const AN_EARLY_COMMAND = 'append'

/** V8 keeps an object as a hash table once a property other than the last has been deleted. */
function makeHashTable(object: object): void {
  const placeholders = [Symbol(), Symbol()]
  for (const key of placeholders) Reflect.set(object, key, true)
  for (const key of placeholders) Reflect.deleteProperty(object, key)
}

/**
 * As it loads, ioredis assigns some 600 methods to one prototype, and V8 copies that prototype's whole layout for each.
 * A hash table needs no copies. Nothing exports the prototype in time, so a setter catches it during `load`.
 */
export function withQuickCommander<T>(load: () => T): T {
  if (AN_EARLY_COMMAND in Object.prototype) return load()
  Reflect.defineProperty(Object.prototype, AN_EARLY_COMMAND, {
    configurable: true,
    set(this: object, value: unknown) {
      Reflect.defineProperty(this, AN_EARLY_COMMAND, { value, configurable: true, enumerable: true, writable: true })
      makeHashTable(this)
    },
  })
  try {
    return load()
  } finally {
    Reflect.deleteProperty(Object.prototype, AN_EARLY_COMMAND)
  }
}
