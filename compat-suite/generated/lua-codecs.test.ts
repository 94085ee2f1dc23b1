import fc from 'fast-check'
import { compareSnippets, luaString } from '../harness/lua-snippets'
import { CHOSEN } from '../harness/version'

const words = (text: string) => fc.constantFrom(...text.split(' '))
const joined = (part: fc.Arbitrary<string>, maxLength: number, separator = '') =>
  fc.array(part, { maxLength, size: 'max' }).map((parts) => parts.join(separator))
const bytesOf = (byte: fc.Arbitrary<number>, maxLength: number) =>
  joined(
    byte.map((code) => String.fromCharCode(code)),
    maxLength,
  ).map(luaString)

const number = fc.oneof(
  fc.integer({ min: -3, max: 14 }).map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc
    .tuple(words('+ -'), words('5 7 8 15 16 31 32 53 63 64'), words('-1 +0 +1 +0.5'))
    .map(([sign, power, step]) => `(0${sign}2^${power}${step})`),
)
/** The system's Lua, which Debian's Redis 6.0 uses, puts keys of 32 bytes or more in another order. */
const LONGEST_STRING = CHOSEN === '6.0' ? 31 : 40
const string = fc.oneof(words("'a' 'id' 'name' '12' ''"), bytesOf(fc.nat(255), LONGEST_STRING))
const scalar = fc.oneof(number, string, words('true false nil cjson.null 1/0'))
const key = fc.oneof(number, string, words('1 2 3 4'))
const { value } = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    joined(tie('value'), 5, ',').map((items) => `{${items}}`),
    joined(
      fc.tuple(key, tie('value')).map(([k, v]) => `[ ${k} ]=${v}`),
      5,
      ',',
    ).map((items) => `{${items}}`),
  ),
}))

compareSnippets(
  'round trips',
  fc
    .tuple(words('cjson.encode,cjson.decode cmsgpack.pack,cmsgpack.unpack'), value)
    .map(([codec, v]) => `local encode, decode = ${codec} local text = encode(${v}) return text, pcall(decode, text)`),
)

const jsonPiece = words(
  '[ [ ] ] { } , , : " "a" "b": 1 0 - + . e x 0x p inf nan null true fals \\ \\n \\u00e9 \\ud83d \\ude00 \t \0',
)
compareSnippets(
  'malformed JSON',
  fc
    .tuple(fc.boolean(), joined(jsonPiece, 7))
    .map(([lax, text]) => `local j = cjson.new() j.decode_invalid_numbers(${lax}) return j.decode(${luaString(text)})`),
)

const messagePackByte = fc.oneof(fc.nat(3), fc.nat(255), fc.constantFrom(0x81, 0x82, 0x92, 0x93, 0xa1, 0xc0))
compareSnippets(
  'malformed MessagePack',
  fc
    .tuple(words('unpack unpack_one unpack_limit'), bytesOf(messagePackByte, 12), fc.nat(3), fc.nat(2))
    .map(([name, ...args]) => `return cmsgpack.${name}(${args})`),
)

const format = joined(words('b B h H i I l L T i3 I5 i9 i0 f d x s c c0 c2 < > ! !2 !4 z'), 4).map(luaString)
compareSnippets(
  'struct',
  fc.oneof(
    fc.tuple(format, number, number, number, string).map((args) => `return struct.pack(${args})`),
    fc
      .tuple(format, bytesOf(messagePackByte, 30), words('nil 1 2 5 -1'))
      .map((args) => `return struct.unpack(${args})`),
    format.map((text) => `return struct.size(${text})`),
  ),
)

compareSnippets(
  'bit',
  fc
    .tuple(
      words('tobit bnot band bor bxor lshift rshift arshift rol ror bswap tohex'),
      joined(fc.oneof(number, number, number, scalar), 3, ','),
    )
    .map(([name, args]) => `return bit.${name}(${args})`),
)
