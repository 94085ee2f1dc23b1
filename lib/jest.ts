/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace -- how Jest's types are extended */
import type {} from 'expect'
import { jestGlobals } from './runners/jest-globals'
import type { RedisMatchers } from './runners/matcher-types'
import { setUp } from './runners/set-up'

declare global {
  namespace jest {
    interface Matchers<R> extends RedisMatchers<R> {}
  }
}

// The `expect` of @jest/globals.
declare module 'expect' {
  interface Matchers<R> extends RedisMatchers<R> {}
}

setUp(jestGlobals())
