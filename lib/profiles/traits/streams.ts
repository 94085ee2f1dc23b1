import type { TraitsOf } from '../../engine/traits'
import { type Declared } from './ranges'

export const streamsTraits = {} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof streamsTraits> {}
}
