// The cases on the other versions. What a version answers is recorded only where it differs from Redis 8.0.2.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Version } from '../../lib/profiles/names'
import type { Recorded } from './comparison'
import { readRecording, RECORDINGS, writeRecording } from './recordings'
import { unordered } from './relaxations'
import type { Observation } from './scenario'

/** `[from, count]` stands for a run of steps that are as in the recording of 8.0.2. */
type Step = Recorded | [from: number, count: number]

/** An empty list says that the case cannot be run to its end on the version's own server. */
export type Differences = Record<string, Step[]>

const pathOf = (basePath: string, version: Version) =>
  basePath.replace(RECORDINGS, join(RECORDINGS, '..', version, RECORDINGS.split(/[\\/]/).at(-1)!))

export const readDifferences = (basePath: string, version: Version): Differences =>
  readRecording(pathOf(basePath, version))

export function writeDifferences(basePath: string, version: Version, differences: Differences): void {
  if (Object.keys(differences).length > 0) writeRecording(pathOf(basePath, version), differences as never)
  else rmSync(pathOf(basePath, version), { force: true })
}

/** Returns nothing if no step differs. */
export function compress(observed: Observation[], base: Recorded[]): Step[] | undefined {
  const steps: Step[] = []
  observed.forEach(({ label, value, relaxation }, i) => {
    const last = steps.at(-1)
    if (base[i]?.[0] !== label || !relaxation(value, base[i][1])) steps.push([label, value])
    else if (typeof last?.[0] === 'number') (last[1] as number)++
    else steps.push([i, 1])
  })
  const isSame = steps.length === 1 && steps[0][0] === 0 && steps[0][1] === base.length
  return isSame ? undefined : steps
}

export function expand(steps: Step[], base: Recorded[]): Recorded[] {
  return steps.flatMap((step) =>
    typeof step[0] === 'number' ? base.slice(step[0], step[0] + Number(step[1])) : [step as Recorded],
  )
}

/** Something in which the double knowingly differs from a version's server. docs/differences.md lists them all. */
export interface KnownDifference {
  readonly versions: Version[]
  /** The names of the cases that show it. */
  readonly cases: string[]
  /** A pattern for the steps that differ. Without it, those cases are not compared at all. */
  readonly steps?: string
  /** Those steps are still compared, but for the order of their elements. */
  readonly inAnyOrder?: true
  /** For users: what the server does, and what the double does. */
  readonly difference: string
}

const KNOWN = join(__dirname, '../known-differences')

export const knownDifferences: KnownDifference[] = (existsSync(KNOWN) ? readdirSync(KNOWN) : []).flatMap((file) =>
  JSON.parse(readFileSync(join(KNOWN, file), 'utf8')),
)

/** The observations with the steps that are known to differ let pass. Returns nothing if the whole case is. */
export function excusing(observed: Observation[], name: string, version: Version): Observation[] | undefined {
  const known = knownDifferences.filter(({ versions, cases }) => versions.includes(version) && cases.includes(name))
  if (known.some(({ steps }) => steps === undefined)) return undefined
  return observed.map((each) => {
    const entry = known.find(({ steps }) => new RegExp(steps!).test(each.label))
    return entry ? { ...each, relaxation: entry.inAnyOrder ? unordered : () => true } : each
  })
}
