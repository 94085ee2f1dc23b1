import { matchers } from '../../lib/runners/matchers'
import { open } from './support'

expect.extend(matchers as never)

test.each([
  ['{"n":1,"on":true,"no":null}', { $json: { on: true, no: null, n: 1 } }, true],
  ['{"n":1}', { $json: { n: '1' } }, false],
  ['{"n":1}', { n: 1 }, false],
  ['{"n":2.0,"tags":["a"]}', { $json: { n: 2, tags: [expect.any(String)] } }, true],
  ['{"n":2.0,"m":1}', { $json: expect.objectContaining({ n: 2 }) }, true],
  ['{"n":2.0,"m":1}', { $json: expect.objectContaining({ n: 3 }) }, false],
  ['[9007199254740993]', { $json: [9007199254740993n] }, true],
  ['"é"', { $json: 'é' }, true],
  ['null', { $json: null }, true],
  ['[2.0]', { $jsonText: ['[2.0]'] }, true],
  ['[2]', { $jsonText: ['[2]'] }, true],
  ['[2]', { $jsonText: ['[2.0]'] }, false],
])('toHaveRedisValue on %s (%#)', (text, expected, passes) => {
  const { server, send } = open()
  send('JSON.SET', 'k', '$', text)
  ;(passes ? expect(server) : expect(server).not).toHaveRedisValue('k', expected)
})

test('a hash is no document, and its numbers are still compared as text', () => {
  const { server, send } = open()
  send('HSET', 'k', '$json', '1')
  expect(server).not.toHaveRedisValue('k', { $json: '1' })
  expect(server).toHaveRedisValue('k', { $hash: { $json: 1 } })
})
