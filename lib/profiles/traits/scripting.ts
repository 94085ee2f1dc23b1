import type { TraitsOf } from '../../engine/traits'
import { type Declared } from './ranges'

export const scriptingTraits = {} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof scriptingTraits> {}
}
