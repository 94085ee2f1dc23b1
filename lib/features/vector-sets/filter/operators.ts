// The values of a FILTER expression, and what its operators make of them.
import type { Traits } from '../../../engine/traits'
import { parseDecimal, parseHexadecimal } from '../../../structures/numbers'

/** JSON's `true` and `false` are 1 and 0. */
export type Operand = number | string | null | readonly Operand[]

export interface Operator {
  readonly precedence: number
  readonly operands: 1 | 2
  readonly groupsFromRight?: boolean
  /** An operator with one operand gets it twice. */
  apply(left: Operand, right: Operand, traits: Traits): number | boolean
}

/** Redis takes no longer text for a number. */
export const LONGEST_NUMBER = 255

/** Text counts as the number that the whole of it spells. Anything else that is no number counts as 0. */
function toNumber(operand: Operand): number {
  if (typeof operand === 'number') return operand
  if (typeof operand !== 'string' || operand.length > LONGEST_NUMBER) return 0
  const text = operand.replace(/^[ \t-\r]+|\0.*/gs, '')
  return parseDecimal(text) ?? parseHexadecimal(text) ?? (/^[+-]?nan$/i.test(text) ? NaN : 0)
}

export const isTrue = (operand: Operand): boolean => operand !== 0 && operand !== '' && operand !== null

function areEqual(left: Operand, right: Operand): boolean {
  const areText = typeof left === 'string' && typeof right === 'string'
  return areText || left === null || right === null ? left === right : toNumber(left) === toNumber(right)
}

function isIn(item: Operand, container: Operand, traits: Traits): boolean {
  if (Array.isArray(container)) return container.some((each: Operand) => areEqual(item, each))
  if (!traits.filterFindsSubstrings) return false
  return typeof item === 'string' && typeof container === 'string' && container.includes(item)
}

/** As in C, where 1 to any power is 1, and so is -1 to an infinite one. */
const power = (base: number, exponent: number): number =>
  base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent

const Precedence = { or: 0, and: 1, comparison: 2, sum: 3, product: 4, power: 5, not: 6 } as const

const binary = (precedence: number, apply: Operator['apply']): Operator => ({ precedence, operands: 2, apply })

const numeric = (precedence: number, apply: (left: number, right: number) => number | boolean): Operator =>
  binary(precedence, (left, right) => apply(toNumber(left), toNumber(right)))

const or = binary(Precedence.or, (left, right) => isTrue(left) || isTrue(right))
const and = binary(Precedence.and, (left, right) => isTrue(left) && isTrue(right))
const not: Operator = { precedence: Precedence.not, operands: 1, apply: (operand) => !isTrue(operand) }

/** A spelling comes before any that it begins with. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ['or', or],
  ['||', or],
  ['and', and],
  ['&&', and],
  ['==', binary(Precedence.comparison, areEqual)],
  ['!=', binary(Precedence.comparison, (left, right) => !areEqual(left, right))],
  ['<=', numeric(Precedence.comparison, (left, right) => left <= right)],
  ['>=', numeric(Precedence.comparison, (left, right) => left >= right)],
  ['<', numeric(Precedence.comparison, (left, right) => left < right)],
  ['>', numeric(Precedence.comparison, (left, right) => left > right)],
  ['in', binary(Precedence.comparison, isIn)],
  ['+', numeric(Precedence.sum, (left, right) => left + right)],
  ['-', numeric(Precedence.sum, (left, right) => left - right)],
  ['**', { ...numeric(Precedence.power, power), groupsFromRight: true }],
  ['*', numeric(Precedence.product, (left, right) => left * right)],
  ['/', numeric(Precedence.product, (left, right) => left / right)],
  ['%', numeric(Precedence.product, (left, right) => left % right)],
  ['not', not],
  ['!', not],
])
