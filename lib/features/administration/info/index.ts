import type { Handlers } from '../../../engine/commands/command'
import { verbatim } from '../../../protocol/reply'
import { keysizes, keyspace } from './keyspace'
import { memory } from './memory'
import { persistence } from '../../persistence/info'
import { replication, sentinel } from '../../topology/info'
import type { Section } from '../../../protocol/info-text'
import { clients, cluster, cpu, server, threads } from './server'
import { commandstats, errorstats, latencystats, stats } from './statistics'

const SECTIONS: Record<string, Section> = {
  Server: server,
  Clients: clients,
  Memory: memory,
  Persistence: persistence,
  Threads: threads,
  Stats: stats,
  Replication: replication,
  CPU: cpu,
  Modules: () => '',
  Commandstats: commandstats,
  Errorstats: errorstats,
  Latencystats: latencystats,
  Cluster: cluster,
  Keyspace: keyspace,
  Keysizes: keysizes,
}

const SENTINEL_SECTIONS: Record<string, Section> = {
  Server: server,
  Clients: clients,
  Stats: stats,
  CPU: cpu,
  Sentinel: sentinel,
}

const NOT_BY_DEFAULT = ['Commandstats', 'Latencystats']

export const infoHandlers: Handlers = {
  info(call) {
    // Writing and parsing all of it would be most of the cost of a new client. Data loads before any client connects.
    if (call.client.connection?.transport.peer?.isCheckingReadiness) return verbatim('loading:0\r\n')
    const asked = call.hasMore ? call.rest().map((name) => name.toLowerCase()) : ['default']
    const isAsked = (title: string): boolean =>
      asked.some(
        (name) =>
          (name === 'default' && !NOT_BY_DEFAULT.includes(title)) ||
          name === 'all' ||
          name === 'everything' ||
          name === title.toLowerCase(),
      )
    const sections = call.engine.mode === 'sentinel' ? SENTINEL_SECTIONS : SECTIONS
    const titles = Object.keys(sections).filter(isAsked)
    const text = titles.map((title) => `# ${title}\r\n${sections[title](call.engine)}`).join('\r\n')
    return call.engine.mode === 'sentinel' ? text : verbatim(text)
  },
}
