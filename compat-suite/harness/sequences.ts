import fc from 'fast-check'
import { differences, toRecorded } from './comparison'
import { COMMON_WORDS, linesOf, sometimesSpoiled, type Vocabulary } from './grammar'
import type { Loadable } from './loadable'
import { mayHaveModules, Reference } from './reference'
import { connectToNewDouble, connectToReference, Scenario } from './scenario'

/** The commands of one family, as templates for `linesOf`. A template may start with a relaxation. */
export interface Family {
  templates: string[]
  words?: Vocabulary
  /** Commands that every sequence starts with. */
  setup?: string[]
  /** Without it on the running server, the comparison is skipped. */
  module?: Loadable
  /** By the name of a type that it adds: the commands that show a value, with `%` for its key. */
  readBack?: Record<string, string>
}

const COMMANDS = Number(process.env.COMPAT_COMMANDS ?? 2000)
const SEED = Number(process.env.COMPAT_SEED ?? 1)

const READ_BACK: Record<string, string> = {
  string: 'GET %',
  list: 'LRANGE % 0 -1',
  set: '~unordered SMEMBERS %',
  hash: '~unorderedPairs HGETALL %',
  zset: 'ZRANGE % 0 -1 WITHSCORES',
  stream: 'XRANGE % - +',
}

function commandsOf({ templates, words }: Family): fc.Arbitrary<string>[] {
  return templates.map((template) => {
    const [, relaxation = '', rest] = /^(~\S+ )?(.*)$/s.exec(template)!
    return sometimesSpoiled(linesOf(rest, { ...COMMON_WORDS, ...words })).map((line) => relaxation + line.join(' '))
  })
}

/** Runs the lines, then observes the keyspace events that they caused and the data that they left. */
async function play(t: Scenario, lines: string[], readBack: Record<string, string>): Promise<void> {
  const events = await t.keyspaceEvents()
  for (const line of lines) await t.send(line)
  await t.send('DISCARD')
  await events.pushes()
  for (const key of COMMON_WORDS.key) {
    const type = (await t.send(`TYPE ${key}`)) as string
    if (type !== 'none') await t.run(`${readBack[type].replaceAll('%', key)}\n~approximate(5) TTL ${key}`)
  }
}

/** Compares the double with a live Redis on generated sequences of the families' commands, mixed. */
export function compareSequences(name: string, ...families: Family[]): void {
  const sequences = fc.array(fc.oneof(...families.flatMap(commandsOf)), { minLength: 1, maxLength: 150, size: 'max' })
  const readBack = Object.assign({}, READ_BACK, ...families.map((family) => family.readBack))
  const setup = families.flatMap((family) => family.setup ?? [])
  const modules = families.flatMap(({ module }) => module ?? [])
  const add = modules.length === 0 || mayHaveModules() ? test : test.skip

  add(
    `generated sequences: ${name}`,
    async () => {
      const reference = await Reference.start()
      let sent = 0
      const agree = fc.asyncProperty(sequences, async (generated) => {
        const lines = [...setup, ...generated]
        sent += generated.length
        await reference.reset()
        const [expected, actual] = await Promise.all(
          [connectToReference(reference.url), connectToNewDouble({ modules })].map((connect) =>
            Scenario.play(connect, (t) => play(t, lines, readBack)),
          ),
        )
        const [first] = differences(actual, toRecorded(expected), ['double', 'Redis '])
        if (first) throw new Error(first)
      })
      try {
        expect(modules.filter((module) => !reference.has(module))).toEqual([])
        for (let round = 0; sent < COMMANDS; round++) {
          await fc.assert(agree, {
            seed: SEED * 100_003 + round,
            numRuns: 10,
            unbiased: true,
            includeErrorInReport: true,
          })
        }
      } finally {
        await reference.stop()
      }
    },
    120_000 + COMMANDS * 10,
  )
}
