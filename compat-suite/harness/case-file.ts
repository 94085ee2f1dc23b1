// Importing this module makes a test file a file of compat cases. docs/compatibility.md describes the modes.
import micromatch from 'micromatch'
import { configure } from '../../lib'
import type { Version } from '../../lib/profiles/names'
import { differences, type Recorded, toRecorded } from './comparison'
import { compress, excusing, expand, readDifferences, writeDifferences } from './other-versions'
import { readRecording, recordingPath, writeRecording } from './recordings'
import type { Observation } from './scenario'
import { CHOSEN, COMPARED, isDefaultVersion } from './version'

const mode = process.env.COMPAT ?? 'replay'
if (!['replay', 'live', 'record'].includes(mode)) throw new Error(`COMPAT must be replay, live or record, not ${mode}`)

export const usesRedis = mode !== 'replay'

const path = recordingPath(expect.getState().testPath!)
const recording = readRecording(path)
const names = new Set<string>()

/** A replay with no COMPAT_VERSION has the differences of every version too, unless COMPAT_VERSIONS is `none`. */
const replaysAll = mode === 'replay' && isDefaultVersion && process.env.COMPAT_VERSIONS !== 'none'
const others = new Map(
  (replaysAll ? COMPARED : isDefaultVersion ? [] : [CHOSEN]).map((version) => [
    version,
    readDifferences(path, version),
  ]),
)

const ofCurrentCases = <T>(byName: Record<string, T>) =>
  Object.fromEntries([...names].filter((name) => name in byName).map((name) => [name, byName[name]]))

afterAll(() => {
  const recorded = [recording, ...others.values()].flatMap(Object.keys)
  if (mode !== 'record') expect(recorded.filter((name) => !names.has(name))).toEqual([])
  else if (isDefaultVersion) writeRecording(path, ofCurrentCases(recording))
  else writeDifferences(path, CHOSEN, ofCurrentCases(others.get(CHOSEN)!))
})

function fail(problems: string[], advice = ''): void {
  if (problems.length > 0) throw new Error([...problems, advice].join('\n'))
}

/** Checks or renews a case's recording. */
function keep(name: string, observed: Observation[]) {
  const outdated = differences(observed, recording[name] ?? [], ['Redis', 'the recording'])
  if (mode === 'live') fail(outdated, 'The recording is out of date: run `npm run record`.')
  else if (outdated.length > 0) recording[name] = toRecorded(observed)
  return toRecorded(observed)
}

type Play = () => Promise<Observation[]>

const CASE_TIMEOUT = 12_000

/** A case that needs what the server lacks throws, or waits for ever. It then observes nothing. */
async function attempt(onRedis: Play): Promise<Observation[]> {
  let timer: NodeJS.Timeout | undefined
  const timeout = new Promise<never>((_, reject) => (timer = setTimeout(reject, CASE_TIMEOUT, new Error('It hangs'))))
  try {
    return await Promise.race([onRedis(), timeout])
  } catch (error) {
    if (process.env.COMPAT_VERBOSE) console.log(`${expect.getState().currentTestName} cannot run: ${error}`)
    return []
  } finally {
    clearTimeout(timer)
  }
}

function recordedFor(name: string, version: Version): Recorded[] {
  const steps = others.get(version)![name]
  return steps ? expand(steps, recording[name] ?? []) : (recording[name] ?? [])
}

/** As `keep`, for the chosen version. */
function keepDifferences(name: string, observed: Observation[]): Recorded[] {
  const outdated = differences(excusing(observed, name, CHOSEN) ?? observed, recordedFor(name, CHOSEN), [
    'Redis',
    'the recording',
  ])
  if (mode === 'live') fail(outdated, 'The recording is out of date: run `npm run record`.')
  else if (outdated.length > 0) {
    const steps = compress(observed, recording[name] ?? [])
    if (steps) others.get(CHOSEN)![name] = steps
    else delete others.get(CHOSEN)![name]
  }
  return toRecorded(observed)
}

async function compareAs(version: Version, name: string, onDouble: Play, expected: Recorded[]): Promise<void> {
  if (expected.length === 0 || !excusing([], name, version)) return
  configure({ version })
  try {
    fail(differences(excusing(await onDouble(), name, version)!, expected, ['double', version.padEnd(6)]))
  } finally {
    configure({ version: CHOSEN })
  }
}

/** Returns what adds the case's tests. */
function register(name: string): jest.It {
  if (names.has(name)) throw new Error(`Two cases are named "${name}"`)
  names.add(name)
  const isSelected = !process.env.COMPAT_CASES || micromatch.isMatch(name, process.env.COMPAT_CASES, { bash: true })
  return isSelected ? test : test.skip
}

async function compareWithDefault(name: string, isLive: boolean, onRedis: Play, onDouble: Play): Promise<void> {
  const expected = isLive ? keep(name, await onRedis()) : recording[name]
  if (!expected) throw new Error('This case has no recording, or observes nothing: run `npm run record`.')
  expect(expected.length).toBeGreaterThan(0)
  fail(differences(await onDouble(), expected, ['double', 'Redis ']))
}

/** Adds a test that compares what the double shows with what Redis shows, now or in the recording. */
export function defineCase(name: string, onRedis: Play, onDouble: Play): void {
  const add = register(name)
  if (!isDefaultVersion) {
    // Such a case may crash the server, or leave it unfit for the next.
    if (!excusing([], name, CHOSEN)) return void delete others.get(CHOSEN)![name]
    return add(name, async () => {
      const expected = usesRedis ? keepDifferences(name, await attempt(onRedis)) : recordedFor(name, CHOSEN)
      await compareAs(CHOSEN, name, onDouble, expected)
    })
  }
  add(name, () => compareWithDefault(name, usesRedis, onRedis, onDouble))
  for (const [version, recorded] of others) {
    if (recorded[name]?.length > 0 && excusing([], name, version))
      add(`${name}, as ${version}`, () => compareAs(version, name, onDouble, recordedFor(name, version)))
  }
}

/** As `defineCase`, for 8.0.2 alone. Where the running server lacks the module, the recording stands in for it. */
export function defineModuleCase(name: string, hasModule: () => boolean, onRedis: Play, onDouble: Play): void {
  const add = register(name)
  ;(isDefaultVersion ? add : test.skip)(name, () =>
    compareWithDefault(name, usesRedis && hasModule(), onRedis, onDouble),
  )
}
