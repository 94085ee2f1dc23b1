import type { Uses } from '../../engine/handlers'
import { Random } from '../../structures/random'
import { SLOT_COUNT } from '../../structures/slots'
import { ClusterNode } from './cluster-node'
import type { Needs } from './needs'
import { Shard } from './shard'

export class ClusterShard extends Shard<ClusterNode> {
  readonly id = new Random().hex(40)
  epoch = 0
}

export interface SlotRange {
  readonly first: number
  readonly last: number
  readonly shard: ClusterShard
}

/** Who serves which slot. All nodes share this one view: there is no gossip. */
export class ClusterState {
  readonly shards: readonly ClusterShard[]
  /** The shard that each slot is on its way to. */
  readonly migrations = new Map<number, ClusterShard>()
  epoch = 0
  private readonly owners = new Array<ClusterShard>(SLOT_COUNT)

  /** Each group of engines is a shard, with its primary first. */
  constructor(groups: readonly (readonly Uses<Needs>[])[]) {
    this.shards = groups.map(
      (engines, index) => new ClusterShard(engines.map((engine) => new ClusterNode(engine, this, index))),
    )
    this.reset()
  }

  get nodes(): ClusterNode[] {
    return this.shards.flatMap(({ nodes }) => nodes)
  }

  /** The number of slots whose primary is stopped. */
  get failedSlots(): number {
    if (!this.shards.some(({ primary }) => primary.engine.isStopped)) return 0
    return this.owners.filter(({ primary }) => primary.engine.isStopped).length
  }

  ownerOf(slot: number): ClusterShard {
    return this.owners[slot]
  }

  ranges(): SlotRange[] {
    const ranges: SlotRange[] = []
    for (let first = 0, last = 0; first < SLOT_COUNT; first = ++last) {
      while (this.owners[last + 1] === this.owners[first]) last++
      ranges.push({ first, last, shard: this.owners[first] })
    }
    return ranges
  }

  /** The first roles, and the even split that `redis-cli --cluster create` makes. */
  reset(): void {
    const boundary = (index: number): number => Math.round((index * SLOT_COUNT) / this.shards.length)
    this.migrations.clear()
    this.shards.forEach((shard, index) => {
      this.owners.fill(shard, boundary(index), boundary(index + 1))
      shard.epoch = this.epoch = index + 1
      shard.promote(shard.nodes[0])
    })
    this.redirectClients()
  }

  /** Returns what puts back the present roles, owners and migrations. */
  save(): () => void {
    const { epoch } = this
    const owners = [...this.owners]
    const migrations = [...this.migrations]
    const shards = this.shards.map((shard) => ({ shard, primary: shard.primary, epoch: shard.epoch }))
    return () => {
      this.migrations.clear()
      for (const [slot, target] of migrations) this.migrations.set(slot, target)
      owners.forEach((owner, slot) => (this.owners[slot] = owner))
      for (const saved of shards) {
        saved.shard.epoch = saved.epoch
        saved.shard.promote(saved.primary)
      }
      this.epoch = epoch
      this.redirectClients()
    }
  }

  failover(node: ClusterNode): void {
    node.shard.epoch = ++this.epoch
    node.shard.promote(node)
  }

  assign(slot: number, shard: ClusterShard): void {
    this.owners[slot] = shard
    this.migrations.delete(slot)
    shard.epoch = ++this.epoch
    this.redirectClients()
  }

  private redirectClients(): void {
    for (const node of this.nodes) node.redirectClients()
  }
}
