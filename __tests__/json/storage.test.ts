import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { readSeedFile } from '../../lib/command-line/seed-file'
import { toBuffer } from '../../lib/protocol/bytes'
import { moduleIdOf } from '../../lib/rdb/module-id'
import { ModuleWriter } from '../../lib/rdb/module-value'
import { writePayload } from '../../lib/rdb/payload'
import { nested, open, SEEDED } from './support'

/** A whole number is an integer field, any other a double, and a string a string. */
function payloadOf(version, ...fields) {
  const payload = writePayload((writer) => {
    writer.byte(7)
    writer.length(moduleIdOf('ReJSON-RL', version))
    const module = new ModuleWriter(writer)
    for (const field of fields) {
      if (typeof field === 'string') module.string(field)
      else if (Number.isInteger(field)) module.integer(field)
      else module.double(field)
    }
    writer.length(0)
  })
  return toBuffer(payload)
}

test("DUMP gives Redis's type id, and the text", () => {
  const { server, send } = open()
  send('JSON.SET', 'k', '$', '[ 2.0 ]')
  const payload = server.callBuffer('DUMP', 'k') as Buffer
  expect(payload.subarray(0, -10).toString('latin1')).toBe('\x07\x81\x45\xe2\x52\x38\xdf\x91\x2c\x03\x05\x05[2.0]\x00')
})

test.each([
  [[3, '{"a":2.0}'], '{"a":2.0}'],
  [[3, '12\0'], '12'],
  [[0, 32, 2, 128, 'a', 64, 4, 8, -5, 4, 0.5, 2, '7', 1, 128, 'b', 16, '0'], '{"a":[-5,0.5,"7",null],"b":false}'],
])('RESTORE reads %j', ([version, ...fields], text) => {
  const { send } = open()
  expect(send('RESTORE', 'k', 0, payloadOf(version, ...fields))).toBe('OK')
  expect(send('JSON.GET', 'k')).toBe(text)
})

test.each([
  [[3, '{"a":']],
  [[3, '"\xff"']],
  [[3, nested(5000)]],
  [[4, '1']],
  [[0, 64, 2 ** 40]],
  [[0, 32, 1, 1]],
  [[0, 4, NaN]],
  [[0, ...Array(5000).fill([64, 1]).flat(), 1]],
])('RESTORE refuses corrupt data (%#)', ([version, ...fields]) => {
  expect(open().send('RESTORE', 'k', 0, payloadOf(version, ...fields))).toBe('ERR Bad data format')
})

describe('load and dump', () => {
  test.each([
    ['{"a":[1,0.5,"é",null],"b":{}}', { $json: { a: [1, 0.5, 'é', null], b: {} } }],
    ['[]', { $json: [] }],
    ['{"1":0,"7":0,"a":0}', { $json: { 1: 0, 7: 0, a: 0 } }],
    ['{"__proto__":{"x":1}}', { $json: JSON.parse('{"__proto__":{"x":1}}') }],
    ...[
      '"text"',
      'null',
      '[2.0]',
      '[9007199254740993]',
      '{"a":0,"1":0}',
      '{"$base64":"AA"}',
      '{"$value":1,"$ttl":5}',
    ].map((text): [string, object] => [text, { $jsonText: [text] }]),
  ])('%s', (text, form) => {
    const { server, send } = open()
    send('JSON.SET', 'k', '$', text)
    expect(server.dump()).toEqual({ k: form })
    server.load(JSON.parse(JSON.stringify(server.dump())))
    expect(send('JSON.GET', 'k')).toBe(text)
  })

  test('any document survives them, and JSON.stringify', () => {
    const { server, send } = open()
    const property = fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
      expect(send('JSON.SET', 'k', '$', text)).toBe('OK')
      const before = send('JSON.GET', 'k')
      server.load(JSON.parse(JSON.stringify(server.dump())))
      expect(send('JSON.GET', 'k')).toBe(before)
    })
    fc.assert(property, SEEDED)
  })

  test('a bigint, a Date and an undefined member load as a client would send them', () => {
    const { server, send } = open()
    server.load({ k: { $value: { $json: { id: 2n ** 63n, at: new Date(0), no: undefined } }, $ttl: 9000 } })
    expect(send('JSON.GET', 'k')).toBe('{"id":9223372036854775808,"at":"1970-01-01T00:00:00.000Z"}')
    expect(send('TTL', 'k')).toBe(9)
  })

  test.each(['$json', '$jsonText'])('a hash with the one field %s stays a hash', (field) => {
    const { server, send } = open()
    for (const content of ['1', 1, Buffer.from('1'), { $base64: 'MQ==' }, { $value: '1', $ttl: 9000 }]) {
      server.load({ k: { [field]: content } })
      expect(send('HGETALL', 'k')).toEqual([field, '1'])
    }
  })

  const cycle: unknown[] = []
  cycle.push(cycle)

  test.each([
    [{ $json: [NaN] }, 'finite number'],
    [{ $json: [new Set()] }, 'plain object'],
    [{ $json: ['\ud800'] }, 'well-formed'],
    [{ $json: [2n ** 64n] }, '64 bits'],
    [{ $json: cycle }, 'cycle'],
    [{ $jsonText: ['{} x'] }, 'trailing characters at line 1 column 4'],
    [{ $jsonText: [] }, 'one well-formed string'],
  ])('wrong data sets nothing (%#)', (value, words) => {
    const { server } = open()
    expect(() => server.load({ first: 1, k: value as never })).toThrow(words)
    expect(server.dump()).toEqual({})
  })

  test('a file for --load keeps its documents exactly', () => {
    const folder = mkdtempSync(join(tmpdir(), 'ioredis-double-json-'))
    const exact = '{"b,\\"}":2.0,"1":[12345678901234567890]}'
    const file = `{ "a": {"$json": ${exact}}, "b": {"$ttl": 5, "$value": {"$json": [1.0]}}, "$json": [2.0] }`
    writeFileSync(join(folder, 'seed.json'), file)
    const commands = readSeedFile(join(folder, 'seed.json')).filter(([name]) => name !== 'DEL')
    rmSync(folder, { recursive: true })
    expect(commands).toEqual([
      ['JSON.SET', 'a', '$', exact],
      ['JSON.SET', 'b', '$', '[1.0]'],
      ['PEXPIRE', 'b', '5'],
      ['RPUSH', '$json', '2'],
    ])
  })
})
