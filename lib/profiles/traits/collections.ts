import type { TraitsOf } from '../../engine/traits'
import { type Declared } from './ranges'

export const collectionsTraits = {} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof collectionsTraits> {}
}
