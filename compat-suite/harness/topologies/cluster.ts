import * as ioredis from 'ioredis'
import { profileOf } from '../../../lib/profiles'
import { CHOSEN } from '../version'
import * as double from '../../../lib'
import { freePort } from '../ports'
import {
  type Deployment,
  emptyAndSync,
  FAST_SYNC,
  HOST,
  type Node,
  type Process,
  type Processes,
  type Topology,
  until,
  unusedPort,
} from './deployment'

const NAMES = ['a', 'b', 'c', 'a2', 'b2', 'c2']
const RANGES = ['0 5460', '5461 10922', '10923 16383']
/** News spreads fast, and a busy machine is not taken for a failure. */
const GOSSIP = profileOf(CHOSEN).parameters.names.has('cluster-ping-interval')
  ? '--cluster-ping-interval 50 --cluster-node-timeout 60000'
  : '--cluster-node-timeout 4000'
const FLAGS = `${FAST_SYNC} --cluster-enabled yes ${GOSSIP}`

type Member = Process & { id: string; bus: number }

async function untilAgreed(members: Member[]): Promise<void> {
  await until(async () => {
    const views = await Promise.all(members.map(({ ask }) => ask('CLUSTER SLOTS')))
    const states = await Promise.all(members.map(({ ask }) => ask('CLUSTER INFO')))
    const isComplete = members.every(({ id }) => views[0].includes(id))
    // Redis 6.0 lists the ranges in no set order.
    const rangesIn = (view: string) =>
      view
        .split(/,(?=\d+,\d+,127\.)/)
        .sort()
        .join()
    return (
      isComplete &&
      new Set(views.map(rangesIn)).size === 1 &&
      states.every((state) => state.includes('cluster_state:ok'))
    )
  })
}

function slotsIn(range: string): string {
  const [first, last] = range.split(' ').map(Number)
  return Array.from({ length: last - first + 1 }, (_, i) => first + i).join(' ')
}

/** Redis 6 has its bus 10,000 above its port, and does not start if that is taken or too high. */
async function startNode(processes: Processes, triesLeft = 20): Promise<Process & { bus: number }> {
  if (profileOf(CHOSEN).parameters.names.has('cluster-port')) {
    const bus = await freePort()
    return { ...(await processes.start(`${FLAGS} --cluster-port ${bus}`)), bus }
  }
  return processes.start(FLAGS).then(
    (process) => ({ ...process, bus: process.port + 10_000 }),
    (error) => (triesLeft > 0 ? startNode(processes, triesLeft - 1) : Promise.reject(error)),
  )
}

async function form(members: Member[]): Promise<void> {
  for (const [i, range] of RANGES.entries()) await members[i].ask(`CLUSTER ADDSLOTS ${slotsIn(range)}`)
  for (const [i, { ask }] of members.entries()) await ask(`CLUSTER SET-CONFIG-EPOCH ${i + 1}`)
  for (const [i, { ask }] of members.entries()) {
    for (const { port, bus } of members.slice(0, i)) await ask(`CLUSTER MEET ${HOST} ${port} ${bus}`)
  }
  for (const [i, { ask }] of members.slice(3).entries()) {
    await until(async () => (await ask('CLUSTER NODES')).includes(members[i].id))
    await ask(`CLUSTER REPLICATE ${members[i].id}`)
  }
  await Promise.all(members.slice(0, 3).map(emptyAndSync))
  await untilAgreed(members)
}

/** The primaries `a`, `b` and `c`, with the replicas `a2`, `b2` and `c2`. A case puts back the slots and roles it moves. */
export const cluster: Topology = {
  async real(processes) {
    const members: Member[] = []
    while (members.length < NAMES.length) {
      const node = await startNode(processes)
      members.push({ ...node, id: await node.ask('CLUSTER MYID') })
    }
    await form(members)
    const nodes: Record<string, Node> = {}
    for (const [i, { port, bus, id }] of members.entries()) nodes[NAMES[i]] = { port, bus, id }

    return {
      nodes,
      library: ioredis,
      async cleanUp() {
        await Promise.all(members.slice(0, 3).map(emptyAndSync))
        await untilAgreed(members)
      },
      async moveSlot(slot, from, to) {
        const [source, target] = [from, to].map((name) => members[NAMES.indexOf(name)])
        await target.ask(`CLUSTER SETSLOT ${slot} IMPORTING ${source.id}`)
        await source.ask(`CLUSTER SETSLOT ${slot} MIGRATING ${target.id}`)
        const moveKeys = async (...keys: string[]) => {
          for (const key of keys) await source.ask(`MIGRATE ${HOST} ${target.port} ${key} 0 5000`)
        }
        const finish = async () => {
          await moveKeys(...(await source.ask(`CLUSTER GETKEYSINSLOT ${slot} 1000`)).split(',').filter(Boolean))
          for (const { ask } of [target, source]) await ask(`CLUSTER SETSLOT ${slot} NODE ${target.id}`)
          await untilAgreed(members)
        }
        return { moveKeys, finish }
      },
    }
  },

  double() {
    const ports = NAMES.map(unusedPort)
    const controls = double.getCluster({ host: HOST, port: ports[0] })
    const { servers } = controls
    const facts = (i: number) => ({
      port: ports[i],
      bus: ports[i] + 10_000,
      id: String(servers[i].call('CLUSTER', 'MYID')),
    })
    return {
      nodes: Object.fromEntries(NAMES.map((name, i) => [name, facts(i)])),
      library: double as unknown as Deployment['library'],
      cleanUp: () => controls.reset(),
      moveSlot: (slot, _, to) => controls.moveSlot(slot, servers[NAMES.indexOf(to)]),
    }
  },
}
