import { encode } from '../compat-suite/harness/dataset'
import { folderWith } from '../compat-suite/harness/folders'
import { Redis, Server } from '../lib'

let server: Server
let redis: Redis

beforeEach(() => {
  server = new Server({ version: '8.6' })
  server.clock.freeze()
  redis = new Redis({ server })
})

afterEach(() => redis.disconnect())

test('a producer’s message is forgotten after IDMP-DURATION', async () => {
  const add = () => redis.call('XADD', 's', 'IDMP', 'p', 'i', '*', 'f', 'v')
  const first = await add()
  server.clock.advance(99_999)
  expect(await add()).toBe(first)
  server.clock.advance(1)
  expect(await add()).not.toBe(first)
  expect(await redis.xlen('s')).toBe(2)
})

test('a blocked CLAIM gets an entry that another consumer took during its wait, once that is idle', async () => {
  const other = new Redis({ server })
  await redis.xgroup('CREATE', 's', 'g', '$', 'MKSTREAM')
  const claim = other.call('XREADGROUP', 'GROUP', 'g', 'bob', 'CLAIM', 5000, 'BLOCK', 0, 'STREAMS', 's', '>')
  while (!(await redis.info('clients')).includes('blocked_clients:1'));
  await redis.multi().xadd('s', '1-0', 'f', 'v').xreadgroup('GROUP', 'g', 'ann', 'STREAMS', 's', '>').exec()
  server.clock.advance(4999)
  expect(await redis.info('clients')).toContain('blocked_clients:1')
  server.clock.advance(1)
  expect((await claim).flat(Infinity)).toEqual(['s', '1-0', 'f', 'v', 5000, 1])
  other.disconnect()
})

test('the log may hold what Redis writes there and refuses from a client', async () => {
  const log =
    encode(['XADD', 's', 'MAXLEN', '=', '1', 'LIMIT', '3', '1-0', 'f', 'v']) +
    encode(['XADD', 's', 'IDMP', 'p', 'i', '99999999999999-0', 'f', 'v'])
  const dir = folderWith({ 'appendonly.aof': log })
  const loaded = new Redis({ server: new Server({ version: '8.6', config: { dir, appendonly: 'yes' } }) })
  expect(await loaded.call('XADD', 's', 'IDMP', 'p', 'i', '*', 'f', 'v')).toBe('99999999999999-0')
  expect(await loaded.xlen('s')).toBe(2)
  await loaded.config('SET', 'appendonly', 'no')
  loaded.disconnect()
})
