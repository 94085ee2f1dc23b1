import type { TraitsOf } from '../../engine/traits'
import { type Declared } from './ranges'

export const persistenceTraits = {} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof persistenceTraits> {}
}
