import { IORedisSentinelConnector } from './installed'

/** It can be constructed and extended, but `connect()` throws: it would use the network. */
export class SentinelConnector extends IORedisSentinelConnector {
  override connect(
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass passes it on
    _emit?: Parameters<IORedisSentinelConnector['connect']>[0],
  ): ReturnType<IORedisSentinelConnector['connect']> {
    throw new Error(
      "ioredis-double does not support SentinelConnector#connect. The 'sentinels' option works without it.",
    )
  }
}
