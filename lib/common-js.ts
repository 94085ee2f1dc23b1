import * as index from './index'

/** Gives a module the shape that ioredis has under `require`: the default export, with every export as a property. */
function asCommonJs(exports: { default: object }): object {
  const main = exports.default
  for (const [name, value] of Object.entries(exports)) {
    if (value === undefined) continue
    Object.defineProperty(main, name, { value, enumerable: true, writable: true, configurable: true })
  }
  return Object.defineProperties(main, {
    __esModule: { value: true },
    // Code written for ioredis 4 assigns a promise library here, to no effect since version 5.
    Promise: { get: () => Promise, set: () => undefined, configurable: true },
  })
}

export const commonJs = asCommonJs(index)
