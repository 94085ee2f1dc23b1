// The parts of ioredis that would open network connections of their own. They refuse instead.
import { IORedisCluster, IORedisSentinelConnector } from './installed'
import type { ReplyMapping } from './options'

/** @internal */
export function refuse(feature: string, advice: string): never {
  throw new Error(`ioredis-double does not support ${feature}. ${advice}`)
}

/* eslint-disable @typescript-eslint/ban-ts-comment -- whether this fails depends on the installed ioredis */
/** @ts-ignore: the class is generic only in ioredis 6 */
type Resp3Cluster = IORedisCluster<'resp3'>
/* eslint-enable @typescript-eslint/ban-ts-comment */

export type Cluster<Mapping extends ReplyMapping = 'legacy'> = Mapping extends 'resp3' ? Resp3Cluster : IORedisCluster

/** Not emulated: the constructor throws. */
export const Cluster = class extends IORedisCluster {
  constructor() {
    super(refuse('Cluster', 'Use a standalone client in tests: new Redis().'))
  }
} as unknown as typeof IORedisCluster

/** Not emulated: it can be constructed and extended, but `connect()` throws. */
export class SentinelConnector extends IORedisSentinelConnector {
  override connect(
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass passes it on
    _emit?: Parameters<IORedisSentinelConnector['connect']>[0],
  ): ReturnType<IORedisSentinelConnector['connect']> {
    return refuse('SentinelConnector', 'Use a standalone client in tests: new Redis().')
  }
}
