import type { Observation } from './scenario'

export type Recorded = [label: string, value: unknown]

export const toRecorded = (observations: Observation[]): Recorded[] =>
  observations.map(({ label, value }) => [label, value])

const show = (value: unknown) => JSON.stringify(value)?.slice(0, 4000)

/** Describes each observation that differs from what `expected` holds in its place. */
export function differences(actual: Observation[], expected: Recorded[], names: [string, string]): string[] {
  const found: string[] = []
  for (let i = 0; i < Math.max(actual.length, expected.length); i++) {
    if (actual[i]?.label !== expected[i]?.[0]) {
      return [
        ...found,
        `Step ${i + 1} is ${show(actual[i]?.label)} in ${names[0]}, ${show(expected[i]?.[0])} in ${names[1]}`,
      ]
    }
    const { label, value, relaxation } = actual[i]
    if (relaxation(value, expected[i][1])) continue
    found.push(`${label}\n  ${names[0]}: ${show(value)}\n  ${names[1]}: ${show(expected[i][1])}`)
  }
  return found
}
