import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const collectionsTraits = {
  /** A double has 17 significant digits, where later versions give the fewest that identify it. */
  doublesHave17Digits: before('7.2'),
  /** A longitude or latitude has 17 decimals, less its trailing zeros. */
  coordinatesHave17Decimals: [...before('7.4'), ...VALKEY],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof collectionsTraits> {}
}
