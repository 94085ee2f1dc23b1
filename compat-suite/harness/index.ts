// Importing this module makes a test file a file of compat cases. docs/compatibility.md describes the modes.
import micromatch from 'micromatch'
import { differences, toRecorded } from './comparison'
import { readRecording, recordingPath, writeRecording } from './recordings'
import { Reference } from './reference'
import { connectToNewDouble, connectToReference, Scenario } from './scenario'

export * from './relaxations'
export type { Scenario, Session } from './scenario'

const mode = process.env.COMPAT ?? 'replay'
if (!['replay', 'live', 'record'].includes(mode)) throw new Error(`COMPAT must be replay, live or record, not ${mode}`)

const path = recordingPath(expect.getState().testPath!)
const recording = readRecording(path)
const names = new Set<string>()
let reference: Reference | undefined

beforeAll(async () => {
  if (mode !== 'replay') reference = await Reference.start()
}, 120_000)

afterAll(async () => {
  await reference?.stop()
  if (mode === 'record') {
    const current = [...names].filter((name) => name in recording)
    writeRecording(path, Object.fromEntries(current.map((name) => [name, recording[name]])))
  } else expect(Object.keys(recording).filter((name) => !names.has(name))).toEqual([])
})

function fail(problems: string[], advice = ''): void {
  if (problems.length > 0) throw new Error([...problems, advice].join('\n'))
}

/** Runs a case on Redis, and checks or renews its recording. */
async function consultReference(name: string, body: (t: Scenario) => Promise<unknown>, redis: Reference) {
  await redis.reset()
  const observed = await Scenario.play(connectToReference(redis.url), body)
  const outdated = differences(observed, recording[name] ?? [], ['Redis', 'the recording'])
  if (mode === 'live') fail(outdated, 'The recording is out of date: run `npm run record`.')
  else if (outdated.length > 0) recording[name] = toRecorded(observed)
  return toRecorded(observed)
}

/** A case: commands, one a line, or a function. It holds no expected values, for Redis supplies them. */
export function compat(name: string, scenario: string | ((t: Scenario) => Promise<unknown>)): void {
  if (names.has(name)) throw new Error(`Two cases are named "${name}"`)
  names.add(name)
  const body = typeof scenario === 'string' ? (t: Scenario) => t.run(scenario) : scenario
  const isSelected = !process.env.COMPAT_CASES || micromatch.isMatch(name, process.env.COMPAT_CASES, { bash: true })

  ;(isSelected ? test : test.skip)(name, async () => {
    const expected = reference ? await consultReference(name, body, reference) : recording[name]
    if (!expected) throw new Error('This case has no recording, or observes nothing: run `npm run record`.')
    expect(expected.length).toBeGreaterThan(0)
    fail(differences(await Scenario.play(connectToNewDouble(), body), expected, ['double', 'Redis ']))
  })
}
