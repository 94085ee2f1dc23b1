// Hooks on functions of Node's own modules. Jest's test files share those modules, so each function is wrapped only once,
// by code that belongs to no file, and the file that is running puts its own hook in.

export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown

/** Runs in place of a function. `self` is its `this`. */
export type Hook = (original: AnyFunction, self: unknown, args: unknown[]) => unknown

const slotFor = (name: string): symbol => Symbol.for(`ioredis-double.hook.${name}`)

export const isHooked = (target: object, name: string): boolean => Object.hasOwn(target, slotFor(name))

/** Has `hook` take the calls of `target[name]`, in place of any earlier hook. The function keeps its own properties. */
export function hookInto(target: object, name: string, hook: Hook): void {
  const slot = slotFor(name)
  const hooks = target as Record<symbol, Hook>
  if (!Object.hasOwn(target, slot)) wrap(target, name, slot)
  hooks[slot] = hook
}

/** As `hookInto`, for `new target[name]()`. The hook's `self` is `new.target`. Subclasses and `instanceof` still work. */
export function hookIntoConstructor(target: object, name: string, hook: Hook): void {
  const slot = slotFor(name)
  if (!isHooked(target, name)) wrapConstructor(target, name, slot)
  Object.defineProperty(target, slot, { value: hook, configurable: true })
}

function wrapConstructor(target: object, name: string, slot: symbol): void {
  const construct = (Class: AnyFunction, args: unknown[], Subclass: unknown): object =>
    (target as Record<symbol, Hook>)[slot](Class, Subclass, args) as object
  Reflect.set(target, name, new Proxy(Reflect.get(target, name) as AnyFunction, { construct }))
}

function wrap(target: object, name: string, slot: symbol): void {
  const original = Reflect.get(target, name) as AnyFunction
  function hooked(this: unknown, ...args: unknown[]): unknown {
    return (target as Record<symbol, Hook>)[slot](original, this, args)
  }
  for (const key of Reflect.ownKeys(original))
    if (key !== 'prototype') Reflect.defineProperty(hooked, key, Object.getOwnPropertyDescriptor(original, key)!)
  const enumerable = Object.prototype.propertyIsEnumerable.call(target, name)
  Object.defineProperties(target, {
    [slot]: { writable: true, configurable: true },
    [name]: { value: hooked, writable: true, configurable: true, enumerable },
  })
}

/** Tells `hook` of each object that inherits from `prototype` and is first assigned `name`, in place of any earlier hook. */
export function hookIntoAssignment(prototype: object, name: string, hook: (object: object) => void): void {
  const slot = Symbol.for(`ioredis-double.hook.${name}`)
  if (!Object.hasOwn(prototype, slot)) addSetter(prototype, name, slot)
  Reflect.set(prototype, slot, hook)
}

function addSetter(prototype: object, name: string, slot: symbol): void {
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, name, { value, writable: true, configurable: true, enumerable: true })
    ;(prototype as Record<symbol, (object: object) => void>)[slot](this)
  }
  Object.defineProperties(prototype, {
    [slot]: { writable: true, configurable: true },
    [name]: { set, configurable: true },
  })
}
