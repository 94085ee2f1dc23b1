// What goes to the log and to replicas must be something that the same version's own server takes.
import { Engine } from '../lib/engine/engine'
import { profileOf } from '../lib/profiles'

const NOW = 1_000_000

test.each([
  ['6.0', ['SET k v EX 1'], ['SET k v', 'PEXPIREAT k 1001000']],
  ['6.2', ['SET k v EX 1'], ['SET k v PXAT 1001000']],
  [
    '7.4',
    ['HSET h f 1', 'HEXPIRE h 1 FIELDS 1 f', 'HINCRBYFLOAT h f 0.5'],
    ['HSET h f 1.5', 'HPEXPIREAT h 1001000 FIELDS 1 f'],
  ],
  ['8.6', ['SET k get', 'SET k v IFEQ get GET KEEPTTL'], ['SET k v KEEPTTL']],
  ['8.6', ['SET k v', 'DELEX k IFNE x'], ['DEL k']],
  ['8.6', ['MSETEX 2 a 1 b 2 NX EX 1'], ['MSETEX 2 a 1 b 2 PXAT 1001000']],
  ['valkey-8.1', ['SET k v', 'SET k w PXAT 1'], ['DEL k']],
  ['valkey-9.1', ['HSETEX h NX EX 1 FIELDS 1 f v'], ['HSETEX h PXAT 1001000 FIELDS 1 f v']],
  ['valkey-9.1', ['HSET h f v', 'HSETEX h EX 0 FIELDS 1 f w'], ['HDEL h f']],
] as const)('as %s, the last of %j is logged as %j', (version, lines, expected) => {
  const engine = new Engine({ profile: profileOf(version) })
  engine.clock.freeze()
  engine.clock.set(NOW)
  engine.connect({ address: '', localAddress: '', isInProcess: true, wake() {} })
  const [client] = engine.clients.values()
  const effects = []
  engine.effects.sinks.add((batch) => effects.push(...batch.map(({ argv }) => argv.join(' '))))
  for (const line of lines) {
    effects.length = 0
    engine.atomically(() => engine.dispatcher.runForControls(client, line.split(' ')))
  }
  expect(effects).toEqual(expected)
})
