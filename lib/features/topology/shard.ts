import type { Uses } from '../../engine/handlers'
import type { Needs } from './needs'
import { replicationOf } from './replication'

/** A primary and its replicas, whose roles a cluster or sentinels decide. */
export class Shard<Node extends { readonly engine: Uses<Needs> }> {
  primary: Node

  /** The first of `nodes` starts as the primary. */
  constructor(readonly nodes: readonly Node[]) {
    this.primary = nodes[0]
    for (const { engine } of nodes) replicationOf(engine).isManaged = true
    this.promote(nodes[0])
  }

  get replicas(): Node[] {
    return this.nodes.filter((node) => node !== this.primary)
  }

  /** The running replica that has the most of its primary's writes. */
  get successor(): Node | undefined {
    const progress = ({ engine }: Node): number => replicationOf(engine).upstream?.acknowledged ?? 0
    return this.replicas.filter(({ engine }) => !engine.isStopped).sort((a, b) => progress(b) - progress(a))[0]
  }

  /** Makes the others replicas of `node`. Writes that it had not received are lost, as in Redis. */
  promote(node: Node): void {
    this.primary = node
    const primary = replicationOf(node.engine)
    node.engine.atomically(() => primary.follow(undefined))
    for (const { engine } of this.replicas) engine.atomically(() => replicationOf(engine).follow(primary))
  }
}
