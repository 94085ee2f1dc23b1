import type { Label } from '../value/series'
import { seriesError } from './access'
import { required } from './options'

export type Filter = (labels: readonly Label[]) => boolean

interface Condition {
  readonly name: string
  /** Undefined stands for any value. */
  readonly values: readonly string[] | undefined
  /** Whether a series must have such a label, or must not. */
  readonly isWanted: boolean
}

function parseValues(text: string): string[] | undefined {
  if (!text.startsWith('(')) return [text]
  if (!text.endsWith(')')) return undefined
  const values = text === '()' ? [] : text.slice(1, -1).split(',')
  return values.includes('') ? undefined : values
}

/** As in Redis, the signs may repeat, and whatever follows a further one is passed over. */
function parseCondition(text: string): Condition | undefined {
  const isNegated = text.includes('!=')
  const parts = text.split(isNegated ? /[!=]/ : '=').filter(Boolean)
  if (!text.includes('=') || parts.length === 0) return undefined
  const [name] = parts
  if (parts.length === 1) return { name, values: undefined, isWanted: isNegated }
  const values = parseValues(parts[1])
  return values && { name, values, isWanted: !isNegated }
}

const holds = ({ name, values, isWanted }: Condition, labels: readonly Label[]): boolean =>
  labels.some((label) => label[0] === name && (values?.includes(label[1]) ?? true)) === isWanted

export function readFilter(expressions: readonly string[]): Filter {
  const conditions = expressions.map((text) => required(parseCondition(text), 'failed parsing labels'))
  if (!conditions.some(({ values, isWanted }) => values && isWanted))
    throw seriesError('please provide at least one matcher')
  return (labels) => conditions.every((condition) => holds(condition, labels))
}
