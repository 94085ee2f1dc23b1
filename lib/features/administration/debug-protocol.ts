import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { attributed, bigNumber, boolean, double, map, push, type Reply, set, verbatim } from '../../protocol/reply'

/** The fixed sample of each reply type, against which client libraries test their parsers. */
const SAMPLES: Record<string, (call: Call) => Reply> = {
  string: () => 'Hello World',
  integer: () => 12345,
  double: ({ engine }) => double(engine.traits.hasFirstDebug ? 3.14159265359 : 3.141),
  bignum: () => bigNumber('1234567999999999999999999999999999999'),
  null: () => null,
  array: () => [0, 1, 2],
  set: () => set([0, 1, 2]),
  map: () => map([0, 1, 2].flatMap((key) => [key, boolean(key === 1)])),
  attrib: () => attributed(['key-popularity', ['key:123', 90]], 'Some real reply following the attribute'),
  push({ client, engine }) {
    if (client.protocol === 2) throw error('RESP2 is not supported by this command')
    client.push(push(['server-cpu-usage', 42]), engine.traits.messagesPrecedeReply)
    return 'Some real reply following the push reply'
  },
  verbatim: () => verbatim('This is a verbatim\nstring'),
  true: () => boolean(true),
  false: () => boolean(false),
}

export function protocolSample(call: Call): Reply {
  const type = call.keyword()
  if (Object.hasOwn(SAMPLES, type)) return SAMPLES[type](call)
  throw error(`Wrong protocol type name. Please use one of the following: ${Object.keys(SAMPLES).join('|')}`)
}
