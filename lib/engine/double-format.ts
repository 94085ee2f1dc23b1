import { type DoubleFormat, formatDouble } from '../protocol/double-text'
import { formatDoubleInFull } from '../structures/printf'
import type { Traits } from './traits'

/** `%.17g` shows the sign of a NaN. One that arithmetic has made is negative. */
const seventeenDigits: DoubleFormat = (value) => (Number.isNaN(value) ? '-nan' : formatDoubleInFull(value))

/** How a server writes the doubles of its replies. */
export const doubleFormatOf = (traits: Traits): DoubleFormat =>
  traits.doublesHave17Digits ? seventeenDigits : formatDouble
