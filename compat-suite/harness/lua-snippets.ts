// Compares pieces of Lua by all that they return or raise, which a plain EVAL would round and truncate.
import fc from 'fast-check'
import { differences, toRecorded } from './comparison'
import { Reference } from './reference'
import { connectToNewDouble, connectToReference, Scenario } from './scenario'

/** Tables appear in the order of `pairs`. The sign of a NaN is left out: JavaScript does not keep it. */
const RUNNER = `
local function show(value, depth)
  if type(value) == 'string' then return '"' .. value .. '"' end
  if value ~= value then return 'nan' end
  if type(value) == 'number' then return string.format('%.17g', value) end
  if type(value) == 'function' or type(value) == 'thread' or depth > 8 then return type(value) end
  if type(value) ~= 'table' then return tostring(value) end
  local text = '{'
  for key, item in pairs(value) do text = text .. show(key, depth + 1) .. '=' .. show(item, depth + 1) .. ',' end
  return text .. '}'
end
local function showAll(...)
  local values, text = {...}, ''
  for i = 1, select('#', ...) do text = text .. show(values[i], 0) .. ' ' end
  return text
end
local chunk, problem = loadstring(ARGV[1], '@snippet')
return chunk and showAll(pcall(chunk)) or problem`

async function observe(t: Scenario, snippet: string): Promise<void> {
  await t.send(['EVAL', RUNNER, 0, Buffer.from(snippet, 'latin1')], undefined, snippet)
}

/** A case of snippets, one a line. `¶` stands for a line break inside a snippet. */
export function snippets(lines: string): (t: Scenario) => Promise<void> {
  return async (t) => {
    for (const line of lines.trim().split('\n')) await observe(t, line.trim().replaceAll('¶', '\n'))
  }
}

/** A Lua literal for a byte string. */
export function luaString(bytes: string): string {
  return `'${bytes.replace(/[^ -&(-[\]-~]/g, (char) => `\\${String(char.charCodeAt(0)).padStart(3, '0')}`)}'`
}

/** Compares the double with a live Redis on generated snippets. */
export function compareSnippets(name: string, arbitrary: fc.Arbitrary<string>): void {
  const numRuns = Number(process.env.COMPAT_COMMANDS ?? 2000)
  const seed = Number(process.env.COMPAT_SEED ?? 1)

  test(
    `generated Lua: ${name}`,
    async () => {
      const samples = fc.sample(arbitrary, { seed, numRuns, unbiased: true })
      const play = async (t: Scenario) => {
        for (const snippet of samples) await observe(t, snippet)
      }
      const reference = await Reference.start()
      try {
        const expected = await Scenario.play(connectToReference(reference.url), play)
        const actual = await Scenario.play(connectToNewDouble(), play)
        const found = differences(actual, toRecorded(expected), ['double', 'Redis '])
        const shortest = found.sort((a, b) => a.length - b.length).slice(0, 8)
        if (found.length > 0) throw new Error([`${found.length} of ${numRuns} differ`, ...shortest].join('\n'))
      } finally {
        await reference.stop()
      }
    },
    120_000 + numRuns * 10,
  )
}
