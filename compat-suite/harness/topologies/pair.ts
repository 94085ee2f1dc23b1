import * as ioredis from 'ioredis'
import * as double from '../../../lib'
import { type Deployment, emptyAndSync, FAST_SYNC, HOST, type Topology, unusedPort } from './deployment'

const DEFAULTS = [
  'min-replicas-to-write 0',
  'min-replicas-max-lag 10',
  'replica-read-only yes',
  'replica-serve-stale-data yes',
  'masterauth ',
]

/** `primary` and its `replica`. */
export const pair: Topology = {
  async real(processes) {
    const [primary, replica] = [await processes.start(FAST_SYNC), await processes.start(FAST_SYNC)]
    const cleanUp = async () => {
      for (const { ask } of [primary, replica]) for (const setting of DEFAULTS) await ask(`CONFIG SET ${setting}`)
      await primary.ask('REPLICAOF NO ONE')
      if (!(await primary.ask('INFO replication')).includes('state=online')) await replica.ask('REPLICAOF NO ONE')
      await replica.ask(`REPLICAOF ${HOST} ${primary.port}`)
      await emptyAndSync(primary)
    }
    const cutLink = async () => {
      await replica.ask('CONFIG SET masterauth wrong')
      await replica.ask('CLIENT KILL TYPE master')
    }
    await cleanUp()
    return {
      nodes: { primary: { port: primary.port }, replica: { port: replica.port } },
      library: ioredis,
      cleanUp,
      cutLink,
    }
  },

  double() {
    const nodes = { primary: { port: unusedPort() }, replica: { port: unusedPort() } }
    const [primary, replica] = Object.values(nodes).map(({ port }) => double.getServer({ host: HOST, port }))
    replica.replication.follow(primary)
    return {
      nodes,
      library: double as unknown as Deployment['library'],
      cleanUp: () => replica.reset(),
      cutLink: () => primary.stop(),
    }
  },
}
