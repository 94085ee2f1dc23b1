import fc from 'fast-check'
import { differences, toRecorded } from '../harness/comparison'
import { evaluate } from '../harness/lua-calls'
import { Reference } from '../harness/reference'
import { exact, type Relaxation } from '../harness/relaxations'
import { connectToNewDouble, connectToReference, Scenario } from '../harness/scenario'

const CALLS = Number(process.env.COMPAT_COMMANDS ?? 2000)
const SEED = Number(process.env.COMPAT_SEED ?? 1)

type Source = fc.Arbitrary<string>

const words = (list: string) => fc.constantFrom(...list.split(' '))
const joined = (part: Source, maxLength: number, separator = '') =>
  fc.array(part, { maxLength, size: 'max' }).map((parts) => parts.join(separator))
const lua = (text: TemplateStringsArray, ...parts: Source[]) =>
  fc.tuple(...parts).map((values) => String.raw(text, ...values))
const mostly = (usual: Source, rare: Source) =>
  fc.oneof({ arbitrary: usual, weight: 15 }, { arbitrary: rare, weight: 1 })

const oddity = words("nil true {} 'x' '2' ''")
const small = fc.integer({ min: -4, max: 12 }).map(String)
const position = mostly(small, fc.oneof(oddity, words('1.5 -1.5 2^31 2^32+1 2^53 1/0')))
const number = fc.oneof(
  small,
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.integer({ min: -1e6, max: 1e6 }).map((n) => `${n}/1000`),
  fc.integer({ min: -999, max: 999 }).map((n) => `${n}/16`),
  words('1/0 -1/0 2^31 2^53 2^63 -2^63 2^64 1700000000123 999999.5 0.00001'),
)
const argument = mostly(number, oddity)

const subject = lua`'${joined(words(String.raw`a a a b b A 1 ( ) ] - % . ^ \32 \0 \200`), 12)}'`
const set = lua`[${words(' ^')}${joined(words('a b a-b %a %d %] ] - % ^ 1-a'), 3)}]`
const item = lua`${fc.oneof(words(String.raw`a a b . . %a %A %d %s %p %w %z %. %% \200`), set)}${words('   * + - ?')}`
const piece = mostly(
  fc.oneof(item, item, lua`(${joined(item, 2)})`, fc.oneof(words('() %1 %b() %baa'), lua`%f${set}`)),
  words(String.raw`( ) [ % %b %f %2 %0 $ ^ * \0`),
)
const pattern = lua`'${words('   ^')}${joined(piece, 4)}${words('   $')}'`
const replacement = fc.oneof(
  lua`'${joined(words('x %0 %1 %2 %% %'), 3)}'`,
  fc.constantFrom("{a = 'A', b = false, [1] = 2}", "function(...) return table.concat({...}, '|') end", 'string.len'),
)

const size = fc.oneof(words(' 0 1 2 5 17'), fc.nat(99).map(String))
const layout = lua`%${joined(fc.constantFrom(...'-+ #0'), 3)}${size}${fc.oneof(words(''), lua`.${size}`)}`

const list = lua`{${joined(mostly(small, oddity), 10, ', ')}}`
const longList = lua`{${joined(fc.nat(99).map(String), 40, ', ')}}`
const order = words('a<b a>b a%3<b%3 a<=b a~=b true (a+b)%2==0')

const exactCalls: Record<string, Source> = {
  format: fc.oneof(
    lua`string.format('<${layout}${words('d i u o x X c e E f g G')}>', ${argument})`,
    lua`string.format('${layout}${words('s q d y')}%%', ${fc.oneof(subject, argument)})`,
  ),
  patterns: fc.oneof(
    lua`string.${words('find match')}(${subject}, ${pattern}${fc.oneof(words(''), lua`, ${position}, ${words('nil true')}`)})`,
    lua`string.gsub(${subject}, ${pattern}, ${replacement}, ${fc.oneof(words('nil'), position)})`,
    lua`local t = {} for a, b in string.gmatch(${subject}, ${pattern}) do t[#t + 1] = a t[#t + 1] = b end return unpack(t)`,
  ),
  slices: fc.oneof(
    lua`string.${words('sub byte upper lower reverse len')}(${mostly(subject, argument)}, ${position}, ${position})`,
    lua`string.rep(${subject}, ${position})`,
    lua`string.char(${joined(position, 3, ', ')})`,
  ),
  tables: fc.oneof(
    lua`table.concat(${list}, ${mostly(subject, oddity)}, ${position}, ${position})`,
    lua`local t = ${list} local result = table.${words('insert remove maxn getn')}(t, ${small}${words(" ,'new'")}) return result, #t, unpack(t, -5, 13)`,
    lua`local t = ${list} table.sort(t) return unpack(t)`,
    lua`local t, n = ${longList}, 0 local ok, why = pcall(table.sort, t, function(a, b) n = n + 1 return ${order} end) return ok, why, n, unpack(t)`,
  ),
  math: fc.oneof(
    lua`math.${words('abs ceil floor sqrt deg rad modf frexp ldexp fmod max min')}(${argument}, ${argument})`,
    lua`do math.randomseed(${number}) return math.random(), math.random(${joined(argument, 3, ', ')}) end`,
  ),
}

const transcendentalCall = lua`math.${words('sin cos tan asin acos atan atan2 sinh cosh tanh exp log log10 pow')}(${argument}, ${argument})`

/** V8 and glibc round transcendental functions differently: the results may be two doubles apart. */
const withinTwoUlps: Relaxation = (a, b) => {
  const [left, right] = [a, b].map((reply) => Number((reply as string[])[1]?.slice(1)))
  const [leftBits, rightBits] = new BigInt64Array(Float64Array.of(left, right).buffer)
  if (!Number.isFinite(left) || !Number.isFinite(right)) return exact(a, b)
  return leftBits - rightBits <= 2n && rightBits - leftBits <= 2n
}

describe('generated Lua library calls', () => {
  let reference: Reference
  beforeAll(async () => {
    reference = await Reference.start()
  }, 120_000)
  afterAll(() => reference.stop())

  async function compare(source: Source, relaxation?: Relaxation) {
    const lines = fc.sample(source, { seed: SEED, numRuns: Math.ceil(CALLS / 6), unbiased: true })
    const play = async (t: Scenario) => {
      for (const line of lines) await evaluate(t, line, relaxation)
    }
    const expected = await Scenario.play(connectToReference(reference.url), play)
    const actual = await Scenario.play(connectToNewDouble(), play)
    expect(differences(actual, toRecorded(expected), ['double', 'Redis ']).slice(0, 10)).toEqual([])
  }

  const timeout = 60_000 + CALLS * 10
  test.each(Object.keys(exactCalls))('%s', (name) => compare(exactCalls[name]), timeout)
  test('transcendental functions', () => compare(transcendentalCall, withinTwoUlps), timeout)
})
