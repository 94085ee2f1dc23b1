// Cases on one server. Those on several are in topologies/.
import { settings as current, type Settings } from '../../lib/controls/settings'
import { defineCase, defineModuleCase, usesRedis } from './case-file'
import type { Loadable } from './loadable'
import { runProgram } from './programs'
import { Reference } from './reference'
import { connectToNewDouble, connectToReference, Scenario } from './scenario'
import { isDefaultVersion } from './version'

export * from './relaxations'
export { type Scenario, type Session, splitLines } from './scenario'

let reference: Reference | undefined

beforeAll(async () => {
  if (usesRedis && isDefaultVersion) reference = await Reference.start()
}, 120_000)

afterAll(() => reference?.stop())

/** Another version gets a new server for each case: it may lack the commands that reset one, or crash. */
async function freshReference(): Promise<Reference> {
  if (isDefaultVersion) await reference!.reset()
  else {
    await reference?.stop()
    reference = await Reference.start()
  }
  return reference!
}

type Body = (t: Scenario) => Promise<unknown>

const bodyOf = (scenario: string | Body): Body => (typeof scenario === 'string' ? (t) => t.run(scenario) : scenario)

/** A case: commands, one a line, or a function. It holds no expected values, for Redis supplies them. */
export function compat(name: string, scenario: string | Body): void {
  const body = bodyOf(scenario)
  const onRedis = async () => {
    const real = await freshReference()
    return real.withoutModules(await Scenario.play(connectToReference(real.url), body))
  }
  defineCase(name, onRedis, () => Scenario.play(connectToNewDouble(), body))
}

/** As `compat`, for the cases of a module that Redis loads from a file. */
export function compatOf(module: Loadable): typeof compat {
  return (name, scenario) => {
    const body = bodyOf(scenario)
    defineModuleCase(
      name,
      () => reference!.has(module),
      async () => Scenario.play(connectToReference((await freshReference()).url), body),
      () => Scenario.play(connectToNewDouble({ modules: [module] }), body),
    )
  }
}

/**
 * A case that is a whole program of programs/, in a fresh process. What it prints is compared. A program that now and
 * then crashes on Redis itself may have more `attemptsOnRedis`. The double always has one.
 */
export function compatProgram(name: string, file: string, settings: Settings = {}, { attemptsOnRedis = 1 } = {}): void {
  const onRedis = async () => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await runProgram(file, (await freshReference()).url)
      } catch (thrown) {
        if (attempt >= attemptsOnRedis) throw thrown
      }
    }
  }
  defineCase(name, onRedis, () => runProgram(file, undefined, { ...settings, version: current.version }))
}
