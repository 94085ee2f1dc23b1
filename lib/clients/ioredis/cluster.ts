import { adaptPrototype } from './adapt'
import { adaptClusterPrototype } from './adapt-cluster'
import { IORedis, IORedisCluster, isInstalled } from './installed'
import type { ReplyMapping } from './options'

/* eslint-disable @typescript-eslint/ban-ts-comment -- whether this fails depends on the installed ioredis */
/** @ts-ignore: the class is generic only in ioredis 6 */
type Resp3Cluster = IORedisCluster<'resp3'>
/* eslint-enable @typescript-eslint/ban-ts-comment */

/** ioredis's Cluster, connected to an in-memory cluster. */
export type Cluster<Mapping extends ReplyMapping = 'legacy'> = Mapping extends 'resp3' ? Resp3Cluster : IORedisCluster

interface Duplicable {
  duplicate(...args: unknown[]): object
  options: object
  startupNodes: unknown[]
}

const Base = IORedisCluster as unknown as new (...args: unknown[]) => Duplicable

/** ioredis's Cluster, connected to an in-memory cluster. */
export const Cluster = class extends Base {
  constructor(...args: unknown[]) {
    // It makes its nodes' clients from ioredis's own class, which must go on reaching the network for everyone else.
    if (isInstalled) adaptPrototype(IORedis.prototype, 'chosen')
    super(...args)
  }

  // ioredis's own names its class. It is asked only to merge the options, and does not connect.
  override duplicate(startupNodes: unknown[] = [], options?: { lazyConnect?: boolean }): object {
    const merged = super.duplicate(startupNodes, { ...options, lazyConnect: true }) as Duplicable
    const { lazyConnect } = { ...this.options, ...options }
    return new Cluster(merged.startupNodes as [], { ...merged.options, lazyConnect })
  }
} as unknown as typeof IORedisCluster

if (isInstalled) adaptClusterPrototype(Cluster.prototype)
