// Cases on one server. Those on several are in topologies/.
import type { Settings } from '../../lib/controls/settings'
import { defineCase, usesRedis } from './case-file'
import { runProgram } from './programs'
import { Reference } from './reference'
import { connectToNewDouble, connectToReference, Scenario } from './scenario'

export * from './relaxations'
export { type Scenario, type Session, splitLines } from './scenario'

let reference: Reference | undefined

beforeAll(async () => {
  if (usesRedis) reference = await Reference.start()
}, 120_000)

afterAll(() => reference?.stop())

/** A case: commands, one a line, or a function. It holds no expected values, for Redis supplies them. */
export function compat(name: string, scenario: string | ((t: Scenario) => Promise<unknown>)): void {
  const body = typeof scenario === 'string' ? (t: Scenario) => t.run(scenario) : scenario
  const onRedis = async () => {
    await reference!.reset()
    return reference!.withoutModules(await Scenario.play(connectToReference(reference!.url), body))
  }
  defineCase(name, onRedis, () => Scenario.play(connectToNewDouble(), body))
}

/** A case that is a whole program of programs/, in a fresh process. What it prints is compared. */
export function compatProgram(name: string, file: string, settings: Settings = {}): void {
  const onRedis = async () => {
    await reference!.reset()
    return runProgram(file, reference!.url)
  }
  defineCase(name, onRedis, () => runProgram(file, undefined, settings))
}
