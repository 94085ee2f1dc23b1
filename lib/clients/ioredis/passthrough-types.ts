/* eslint-disable @typescript-eslint/ban-ts-comment -- whether these lines fail depends on the installed ioredis */
import type { IORedis, IORedisCluster } from './installed'

export type { ClusterNode } from 'ioredis/built/cluster'
export type {
  ClusterOptions,
  DNSLookupFunction,
  DNSResolveSrvFunction,
  NatMap,
} from 'ioredis/built/cluster/ClusterOptions'
export type { NodeRole } from 'ioredis/built/cluster/util'
export type { SentinelAddress, SentinelConnectionOptions } from 'ioredis/built/connectors/SentinelConnector'
export type { StandaloneConnectionOptions } from 'ioredis/built/connectors/StandaloneConnector'
export type { CommonRedisOptions } from 'ioredis/built/redis/RedisOptions'
export type { Callback, ScanStreamOptions } from 'ioredis/built/types'
export type {
  ChainableCommander,
  ClientContext,
  default as RedisCommander,
  RedisKey,
  RedisValue,
  Result,
} from 'ioredis/built/utils/RedisCommander'

// Only comments of this form reach the declaration files.
/** @ts-ignore: absent from early releases of ioredis 5 */
export type { BatchOperationContext, CommandTraceContext, ConnectTraceContext } from 'ioredis/built/tracing'
/** @ts-ignore: absent from ioredis 5 */
export type { HimportFieldset } from 'ioredis/built/himport/types'
/** @ts-ignore: absent from ioredis 5 */
export type { MaintEndpointType, MaintNotifications } from 'ioredis/built/maintNotifications'

/** The values of a client's `status`. */
export type RedisStatus = IORedis['status']
/** The values of a cluster client's `status`. */
export type ClusterStatus = IORedisCluster['status']
