/* eslint-disable @typescript-eslint/no-namespace -- how Jest's types are extended */
import type {} from 'expect'
import { setUpJest } from './runners/jest'
import type { RedisMatchers } from './runners/matcher-types'

declare global {
  namespace jest {
    interface Matchers<R> extends RedisMatchers<R> {}
  }
}

// The `expect` of @jest/globals.
declare module 'expect' {
  interface Matchers<R> extends RedisMatchers<R> {}
}

// @ts-expect-error -- Bun's types are not installed here. In a declaration file, a module that is absent is no error.
declare module 'bun:test' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it must match Bun's
  interface Matchers<T> extends RedisMatchers<void> {}
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- outside Jest it throws, and that is caught
setUpJest(() => require('@jest/globals'))
