// A call of `net.connect` or `tls.connect`, and whether a Redis client made it.
import type { Address } from '../../controls/book'
import type { Caller } from '../../runtime/callers'

export type Library = 'ioredis' | 'node-redis' | 'node-redis 3'

/** A Redis client's attempt to use the network. */
export interface Dial {
  readonly library: Library
  readonly address: Address
  readonly isSecure: boolean
  /** What the client gave to Node. */
  readonly options: Readonly<Record<string, unknown>>
  /** The innermost first. */
  readonly callers: readonly Caller[]
}

/** Bun knows no class of a frame. A bundler loses the file, and may add an underscore or a number to a name. */
function isDiallerOfNodeRedis({ file, typeName, functionName }: Caller): boolean {
  if (functionName !== '#createSocket') return functionName.includes('_RedisSocket_createSocket')
  return /^_?RedisSocket[$\d]*$/.test(typeName) || file.endsWith('/client/dist/lib/client/socket.js')
}

/** The one function of each library that opens its sockets. It calls no code of the application, so no other call is taken for its own. */
const DIALLERS: [Library, (caller: Caller) => boolean][] = [
  ['ioredis', ({ file }) => file.endsWith('/built/connectors/StandaloneConnector.js')],
  ['node-redis', isDiallerOfNodeRedis],
  [
    'node-redis 3',
    ({ typeName, functionName }) => typeName === 'RedisClient' && functionName.endsWith('create_stream'),
  ],
]

export function libraryAmong(callers: readonly Caller[]): Library | undefined {
  return DIALLERS.find(([, isDialler]) => callers.some(isDialler))?.[0]
}
