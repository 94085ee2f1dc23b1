import type { TraitsOf } from '../../engine/traits'
import { type Declared, VALKEY } from './ranges'

export const serverTraits = {
  /** It calls itself Valkey. */
  isValkey: VALKEY,
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof serverTraits> {}
}
