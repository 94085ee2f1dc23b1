// The double must give the stated replies. In a live run, so must Redis, if it has the module.
import { version } from 'ioredis/package.json'
import type { Frame } from '../harness/frames'
import { Reference } from '../harness/reference'
import { type Connect, connectToNewDouble, connectToReference, Scenario } from '../harness/scenario'
import { asStated, stepsOf } from '../harness/stated'
import { isDefaultVersion } from '../harness/version'
import { JSON_CASES } from './json-cases'

const protocol = parseInt(version) >= 6 ? 3 : 2
let reference: Reference | undefined

beforeAll(async () => {
  if (process.env.COMPAT === 'live' && isDefaultVersion) reference = await Reference.start()
}, 120_000)

afterAll(() => reference?.stop())

async function check(server: string, connect: Connect, script: string): Promise<void> {
  const steps = stepsOf(script, protocol)
  const seen = await Scenario.play(connect, (t) => t.run(steps.map(({ command }) => command).join('\n')))
  const actual = steps.map(({ command, reply }, i) => ({ command, reply: asStated(seen[i].value as Frame, reply) }))
  expect({ [server]: actual }).toEqual({ [server]: steps })
}

test.each(Object.entries(JSON_CASES))('%s', async (_, script) => {
  await check('double', connectToNewDouble({ modules: ['json'] }), script)
  if (!reference?.has('json')) return
  await reference.reset()
  await check('Redis', connectToReference(reference.url), script)
})
