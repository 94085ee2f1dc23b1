import type { FeatureState, Restart } from '../../engine/features'
import type { Uses } from '../../engine/handlers'
import type { ClusterNode } from './cluster-node'
import type { Needs } from './needs'
import { Replication } from './replication'
import type { WatchedGroup } from './sentinel'

/** One server's place among others. */
export class Topology implements FeatureState {
  readonly replication: Replication
  /** Only a server of a cluster has this. */
  node: ClusterNode | undefined = undefined
  /** Only a sentinel has these, by name. */
  watchedGroups: Map<string, WatchedGroup> | undefined = undefined
  readonly reset: Restart = { begin: () => this.replication.reset(), finish: () => this.followOutage() }

  constructor(private readonly engine: Uses<Needs>) {
    engine.replication = this.replication = new Replication(engine)
  }

  /** A replica that is in step goes back by itself. One that is not copies its primary when the links are made again. */
  save(): Restart {
    const { engine, replication } = this
    const { isHeld, linksInStep, upstream } = replication
    return {
      begin() {
        if (!replication.isManaged && replication.upstream !== upstream) replication.follow(undefined)
        replication.dropStaleReplicas(linksInStep)
      },
      finish() {
        if (!replication.isManaged) engine.atomically(() => replication.follow(upstream?.primary))
        replication.setHeld(isHeld)
        replication.followOutage()
      },
    }
  }

  followOutage(): void {
    this.replication.followOutage()
  }
}
