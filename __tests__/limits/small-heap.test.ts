import { execFileSync } from 'node:child_process'
import { join } from 'node:path'

const NO_ROOM = expect.stringMatching(/^OOM ioredis-double has no room/)
const MEGABYTE = `local s = string.rep('x', 2^20) `
const SHARED_TABLES = `local t = {string.rep('x', 100)} for i = 1, 15 do t = {t, t, t, t} end `
const forever = (item: string) => `local t = {} for i = 1, 2^40 do t[i] = ${item} end`

const SCRIPTS: [code: string, expected: unknown][] = [
  [`return #cjson.encode(string.rep('\\1', 1e6))`, '6000002'],
  [`return #string.gsub(string.rep('a', 1e6), 'a', 'bc')`, '2000000'],
  [`return #string.format('%q', string.rep('\\0', 1e6))`, '4000002'],
  [`return #string.upper(string.rep('a\\255', 5e5))`, '1000000'],
  [`return #cjson.decode('"' .. string.rep('\\\\n', 1e6) .. '"')`, '1000000'],
  [`return #struct.pack(string.rep('x', 1e6))`, '1000000'],
  [`return cjson.encode(string.rep('\\1', 3e6))`, NO_ROOM],
  [`return string.rep('x', 2e8)`, NO_ROOM],
  [`return pcall(string.rep, 'x', 2e8)`, NO_ROOM],
  [`local s = 'x' for i = 1, 28 do s = s .. s end return s:find('y')`, NO_ROOM],
  [MEGABYTE + `return string.gsub(string.rep('a', 200), 'a', s)`, NO_ROOM],
  [MEGABYTE + `local t = {} for i = 1, 200 do t[i] = s end return table.concat(t)`, NO_ROOM],
  [
    MEGABYTE + `local t = {} for i = 1, 200 do t[i] = s end return struct.pack(string.rep('s', 200), unpack(t))`,
    NO_ROOM,
  ],
  [MEGABYTE + `local t = {} for i = 1, 200 do t[i] = s end return t`, NO_ROOM],
  [MEGABYTE + forever('s .. i'), NO_ROOM],
  [SHARED_TABLES + 'return cjson.encode(t)', NO_ROOM],
  [SHARED_TABLES + 'return cmsgpack.pack(t)', NO_ROOM],
  [SHARED_TABLES + 'return t', NO_ROOM],
  [`return cjson.decode('[' .. string.rep('{},', 1e6) .. '1]')`, NO_ROOM],
  [`return cmsgpack.unpack('\\221\\0\\32\\0\\0' .. string.rep('\\144', 2^21))`, NO_ROOM],
  [`return loadstring(string.rep('f() ', 1e6))`, NO_ROOM],
  [`return string.find('a', string.rep('[a]', 1e6))`, NO_ROOM],
  [`local function f(...) return 1 + f(...) end return f(unpack({}, 1, 7000))`, NO_ROOM],
  [forever('{i}'), NO_ROOM],
  [forever('function() return i end'), NO_ROOM],
  [forever(`redis.call('lrange', 'list', 0, -1)`), NO_ROOM],
]
const COMMANDS = [
  ['MGET', ...Array(200).fill('value')],
  ['SRANDMEMBER', 'set', -100_000],
  ['SRANDMEMBER', 'set', -10_000_000],
  ['SORT', 'list', 'BY', 'nosort', ...Array(1000).fill(['GET', '#']).flat()],
  ['DEBUG', 'POPULATE', 2_000_000],
  ['EVAL', `for i = 1, 2^40 do redis.call('copy', 'list', i) end`, 0],
]

let result: Record<string, unknown> & { outcomes: string[] }

beforeAll(() => {
  const input = JSON.stringify([...SCRIPTS.map(([code]) => ['EVAL', code, 0]), ...COMMANDS])
  const program = ['--max-old-space-size=32', join(__dirname, 'small-heap.cjs')]
  result = JSON.parse(execFileSync(process.execPath, program, { input, timeout: 55_000, encoding: 'utf8' }))
}, 60_000)

test.each(SCRIPTS.map(([code, expected], i) => ({ code, expected, i })))(
  'in a 32 MB heap: $code',
  ({ expected, i }) => {
    expect(result.outcomes[i]).toEqual(expected)
  },
)

test('a command whose result would not fit gets an error', () => {
  expect(result.outcomes.slice(SCRIPTS.length)).toEqual(COMMANDS.map(() => NO_ROOM))
})

test('a heap full of keys refuses writes, and allows reads and deletes', () => {
  expect(result.strings).toEqual({
    refusal: NO_ROOM,
    reads: ['kept', 'kept'],
    again: NO_ROOM,
    hasRemoved: true,
    afterwards: 'OK',
  })
})

test('one set stops growing while its table still fits', () => {
  expect(result.members).toMatchObject({ refusal: NO_ROOM, reads: ['kept', 'kept'], afterwards: '1000' })
})

test('garbage does not count', () => {
  expect(result.garbage).toEqual(['12000000', '12000000', '12000000'])
})

test('ordinary use does not load node:v8, and no gc is left behind', () => {
  expect(result).toMatchObject({ loadsV8: false, exposesGc: false })
})
