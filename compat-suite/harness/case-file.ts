// Importing this module makes a test file a file of compat cases. docs/compatibility.md describes the modes.
import micromatch from 'micromatch'
import { differences, toRecorded } from './comparison'
import { readRecording, recordingPath, writeRecording } from './recordings'
import type { Observation } from './scenario'

const mode = process.env.COMPAT ?? 'replay'
if (!['replay', 'live', 'record'].includes(mode)) throw new Error(`COMPAT must be replay, live or record, not ${mode}`)

export const usesRedis = mode !== 'replay'

const path = recordingPath(expect.getState().testPath!)
const recording = readRecording(path)
const names = new Set<string>()

afterAll(() => {
  if (mode === 'record') {
    const current = [...names].filter((name) => name in recording)
    writeRecording(path, Object.fromEntries(current.map((name) => [name, recording[name]])))
  } else expect(Object.keys(recording).filter((name) => !names.has(name))).toEqual([])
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

/** Adds a test that compares what the double shows with what Redis shows, now or in the recording. */
export function defineCase(name: string, onRedis: Play, onDouble: Play): void {
  if (names.has(name)) throw new Error(`Two cases are named "${name}"`)
  names.add(name)
  const isSelected = !process.env.COMPAT_CASES || micromatch.isMatch(name, process.env.COMPAT_CASES, { bash: true })

  ;(isSelected ? test : test.skip)(name, async () => {
    const expected = usesRedis ? keep(name, await onRedis()) : recording[name]
    if (!expected) throw new Error('This case has no recording, or observes nothing: run `npm run record`.')
    expect(expected.length).toBeGreaterThan(0)
    fail(differences(await onDouble(), expected, ['double', 'Redis ']))
  })
}
