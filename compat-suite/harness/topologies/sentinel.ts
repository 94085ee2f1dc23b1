import * as ioredis from 'ioredis'
import * as double from '../../../lib'
import { book } from '../../../lib/controls/book'
import { settings } from '../../../lib/controls/settings'
import { CHOSEN } from '../version'
import { type Deployment, type Process, emptyAndSync, FAST_SYNC, field, HOST, type Topology, until } from './deployment'

let doubleGroup: double.SentinelGroup | undefined

/** The group has one name in every version, so that of another version must first be forgotten. */
function groupOfPresentVersion(): double.SentinelGroup {
  if (doubleGroup?.primary.engine.profile.name === settings.version) return doubleGroup
  book.sentinelGroups.clear()
  book.servers.clear()
  return (doubleGroup = double.getSentinelGroup('main', { sentinels: 2 }))
}

/** Redis 6 has no way to, and keeps its own pace. */
async function setPeriods(ask: (line: string) => Promise<string>, info: number, publish: number) {
  if (CHOSEN !== '6.0') await ask(`SENTINEL DEBUG info-period ${info} publish-period ${publish}`)
}

/** Redis 6.0 cannot be asked for its own id, so it is as the other sentinel knows it. */
const idKnownTo = async ({ ask }: Process) => /runid,(\w+)/.exec(await ask('SENTINEL SENTINELS main'))![1]

/** `sentinel` and `other` watch `primary` and `replica` as the group `main`. A failover cannot be undone, so it comes last. */
export const sentinel: Topology = {
  async real(processes) {
    const primary = await processes.start(FAST_SYNC)
    const replica = await processes.start(`${FAST_SYNC} --replicaof ${HOST} ${primary.port}`)
    await emptyAndSync(primary)
    const config = `sentinel monitor main ${HOST} ${primary.port} 2\n`
    const [watcher, other] = [await processes.start('--sentinel', config), await processes.start('--sentinel', config)]
    for (const { ask } of [watcher, other]) await setPeriods(ask, 100, 100)
    await until(async () => (await watcher.ask('SENTINEL SENTINELS main')).includes('flags,sentinel,link'))
    await until(async () => (await watcher.ask('SENTINEL REPLICAS main')).includes('master-link-status,ok'))
    await until(async () => (await other.ask('SENTINEL SENTINELS main')).includes('flags,sentinel,link'))
    // A sentinel that has not heard of a promotion within four of these periods undoes it.
    await setPeriods(other.ask, 10000, 2000)

    const nodes: Deployment['nodes'] = {}
    for (const [name, { port, ask }] of Object.entries({ sentinel: watcher, primary, replica })) {
      nodes[name] = { port, id: field(await ask('INFO server'), 'run_id') }
    }
    nodes.sentinel.id = await idKnownTo(other)
    nodes.other = { port: other.port, id: await idKnownTo(watcher) }
    return { nodes, library: ioredis, cleanUp: () => undefined }
  },

  async double() {
    const group = groupOfPresentVersion()
    const { listeners, close } = await group.listen({ host: HOST })
    const [primary, replica, watcher, other] = group.servers.map((server, i) => ({
      port: listeners[i].port,
      id: field(server.call('INFO', 'server'), 'run_id'),
    }))
    return {
      nodes: { sentinel: watcher, other, primary, replica },
      library: double as unknown as Deployment['library'],
      cleanUp: () => close().then(() => group.reset()),
    }
  },
}
