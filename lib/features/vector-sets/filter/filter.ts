// A FILTER expression becomes a list of steps in postfix order. Neither making nor running that recurses, so no depth of
// brackets can exhaust the stack.
import { unsupported } from '../../../engine/errors'
import type { Traits } from '../../../engine/traits'
import { fieldOf } from './attributes'
import { isTrue, type Operand, type Operator } from './operators'
import { filterError, type Token, tokensOf } from './tokens'

const LONGEST_EXPRESSION = 2 ** 20

type Step = Exclude<Token, { kind: '(' | ')' | 'ignored' }>
type Pending = Extract<Token, { kind: 'operator' | '(' }>

/** Whether an element with these attributes passes. */
export type Filter = (attributes: string) => boolean

const goesBefore = (earlier: Operator, later: Operator): boolean =>
  earlier.precedence > later.precedence || (earlier.precedence === later.precedence && !later.groupsFromRight)

/** Returns nothing if the brackets do not match. */
function inPostfixOrder(tokens: readonly Token[]): Step[] | undefined {
  const steps: Step[] = []
  const pending: Pending[] = []
  const releaseWhile = (isDue: (operator: Operator) => boolean): void => {
    for (let top = pending.at(-1); top?.kind === 'operator' && isDue(top.operator); top = pending.at(-1)) {
      steps.push(top)
      pending.pop()
    }
  }
  for (const token of tokens) {
    if (token.kind === '(') pending.push(token)
    else if (token.kind === ')') {
      releaseWhile(() => true)
      if (!pending.pop()) return undefined
    } else if (token.kind === 'operator') {
      releaseWhile((earlier) => goesBefore(earlier, token.operator))
      pending.push(token)
    } else if (token.kind !== 'ignored') steps.push(token)
  }
  releaseWhile(() => true)
  return pending.length === 0 ? steps : undefined
}

/** This is all that Redis asks of the order of tokens, so `1 1 +` is an expression and `not not 1` is none. */
function leavesOneResult(steps: readonly Step[]): boolean {
  let height = 0
  for (const step of steps) {
    if (step.kind === 'operator') height -= step.operator.operands
    if (height++ < 0) return false
  }
  return height === 1
}

/** A field that is missing fails the whole expression, even beside `or`. */
function passes(steps: readonly Step[], attributes: string, traits: Traits): boolean {
  const stack: Operand[] = []
  for (const step of steps) {
    if (step.kind === 'operator') {
      const right = stack.pop()!
      const left = step.operator.operands === 2 ? stack.pop()! : right
      stack.push(Number(step.operator.apply(left, right, traits)))
      continue
    }
    const operand = step.kind === 'field' ? fieldOf(attributes, step.name) : step.value
    if (operand === undefined) return false
    stack.push(operand)
  }
  return isTrue(stack[0])
}

/** Throws CommandError if the expression is wrong. */
export function compileFilter(expression: string, traits: Traits): Filter {
  if (expression.length > LONGEST_EXPRESSION)
    throw unsupported(`FILTER expressions of over ${LONGEST_EXPRESSION} bytes`)
  const steps = inPostfixOrder(tokensOf(expression, traits))
  if (!steps || !leavesOneResult(steps)) throw filterError(expression)
  return (attributes) => passes(steps, attributes, traits)
}
