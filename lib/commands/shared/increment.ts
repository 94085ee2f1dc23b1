import { error } from '../../engine/errors'
import { formatSum, type LongDouble } from '../../structures/long-double'
import { addInt64, type Int64 } from '../../structures/numbers'

export function incrementInteger(value: Int64, by: Int64): Int64 {
  const sum = addInt64(value, by)
  if (sum === undefined) throw error('increment or decrement would overflow')
  return sum
}

/** Returns the sum as the text that is stored. */
export function incrementFloat(value: LongDouble, by: LongDouble): string {
  const sum = formatSum(value, by)
  if (sum === undefined) throw error('increment would produce NaN or Infinity')
  return sum
}
