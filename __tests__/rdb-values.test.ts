import fc from 'fast-check'
import { Engine } from '../lib/engine/engine'
import { codecsOf } from '../lib/features/persistence/codecs'
import { redis8 } from '../lib/profiles/redis-8'
import { CorruptData, RdbType } from '../lib/rdb/format'
import { encodeIntset } from '../lib/rdb/intset'
import { decodeListpack, encodeListpack } from '../lib/rdb/listpack'
import { openPayload } from '../lib/rdb/payload'
import { RdbReader } from '../lib/rdb/reader'
import { RdbWriter } from '../lib/rdb/writer'

const codecs = codecsOf(new Engine({ profile: redis8 }))

/** Each part is a byte, or a string to be stored with its length. */
function bytesOf(...parts) {
  const writer = new RdbWriter()
  for (const part of parts) {
    if (typeof part === 'number') writer.byte(part)
    else writer.string(part)
  }
  return writer.written
}

const read = (reader) => codecs.read(reader, reader.byte())
const decode = (bytes) => read(new RdbReader(bytes))
const hex = (digits) => Buffer.from(digits, 'hex')

const ZIPLIST = hex('1700000012000000040000016103f602016203c02c01ff')
const TIME = [...hex('00409452a3030000')]
const PAIRS = encodeListpack(['a', '1', 'b', '70000'])
const TRIPLES = encodeListpack(['a', 'x', '4000000000000', 'b', 'y', '0'])
const VALID = [
  bytesOf(RdbType.string, 0xc3, ...hex('094047016161e03a00016161')),
  bytesOf(RdbType.list, 2, 'a', '7'),
  bytesOf(RdbType.set, 2, 'a', '7'),
  bytesOf(RdbType.zsetWithTextScores, 2, 'a', '1.5', 'b', 254),
  bytesOf(RdbType.zset, 1, 'a', ...TIME),
  bytesOf(RdbType.hash, 2, 'a', '1', 'b', '2'),
  bytesOf(RdbType.hashZipmap, hex('010161010031ff')),
  ...[RdbType.listZiplist, RdbType.zsetZiplist, RdbType.hashZiplist].map((type) => bytesOf(type, ZIPLIST)),
  ...[RdbType.setListpack, RdbType.zsetListpack, RdbType.hashListpack].map((type) => bytesOf(type, PAIRS)),
  bytesOf(RdbType.setIntset, encodeIntset(['-1', '70000'])),
  bytesOf(RdbType.listOfZiplists, 1, ZIPLIST),
  bytesOf(RdbType.listOfListpacks, 2, 2, PAIRS, 1, 'plain'),
  bytesOf(RdbType.hashWithExpiries, ...TIME, 2, 1, 'a', 'x', 0, 'b', 'y'),
  bytesOf(RdbType.hashListpackWithExpiries, ...TIME, TRIPLES),
]

test('a listpack gives back its items', () => {
  const item = fc.oneof(fc.string(), fc.integer().map(String), fc.bigInt(-(2n ** 64n), 2n ** 64n).map(String))
  fc.assert(fc.property(fc.array(item), (items) => void expect(decodeListpack(encodeListpack(items))).toEqual(items)))
  expect(decodeListpack(encodeListpack(Array(70_000).fill('a')))).toHaveLength(70_000)
})

test('a value that is cut short anywhere is refused', () => {
  for (const bytes of VALID) {
    expect(decode(bytes)).toBeDefined()
    for (let end = 0; end < bytes.length; end++) expect(() => decode(bytes.subarray(0, end))).toThrow(CorruptData)
  }
})

test('a damaged value is refused, or is one that can be written and read again', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 })
  const property = fc.property(fc.constantFrom(...VALID), edits, (valid, changes) => {
    const bytes = Buffer.from(valid)
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte
    let value
    try {
      value = decode(bytes)
    } catch (thrown) {
      return thrown instanceof CorruptData
    }
    const again = read(openPayload(codecs.dump(value)))
    return typeof value === 'string'
      ? again === value
      : again['size'] === value.size && codecs.dump(again).length === codecs.dump(value).length
  })
  fc.assert(property, { numRuns: 20_000 })
})

const HUGE = [0x81, ...hex('7fffffffffffffff')]

test.each([
  ['no module for the type', [RdbType.module, 1]],
  ['unknown value type 99', [99]],
  ['a list is empty', [RdbType.list, 0]],
  ['unexpected end of data', [RdbType.set, ...HUGE, 'a']],
  ['too long', [RdbType.string, ...HUGE]],
  ['a set has a member twice', [RdbType.set, 2, 'a', 'a']],
  ['a hash has a field twice', [RdbType.hashListpack, encodeListpack(['a', '1', 'a', '2'])]],
  ['a sorted set has a member twice', [RdbType.zsetListpack, encodeListpack(['a', '1', 'a', '2'])]],
  ['a score is not a number', [RdbType.zsetWithTextScores, 1, 'a', 253]],
  ['do not make records of 2', [RdbType.hashListpack, encodeListpack(['a'])]],
  ['an intset is out of order', [RdbType.setIntset, encodeIntset(['2', '1'])]],
  ['invalid expiry time', [RdbType.hashListpackWithExpiries, ...TIME, encodeListpack(['a', 'x', 'soon'])]],
])('names the cause: %s', (cause, parts) => {
  expect(() => decode(bytesOf(...parts))).toThrow(cause)
})
