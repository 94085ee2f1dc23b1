import type { Handlers, Section } from '../../../engine/handlers'
import { verbatim } from '../../../protocol/reply'
import { keysizes, keyspace } from './keyspace'
import { memory } from './memory'
import { clients, cluster, cpu, type Needs as ServerNeeds, server, threads } from './server'
import { commandstats, errorstats, latencystats, type Needs as StatisticsNeeds, stats } from './statistics'

type Needs = ServerNeeds | StatisticsNeeds | 'dispatcher' | 'nowInSeconds' | 'observers'

/** For a section that has no fields but those which features add. */
const byFeatures = (): string => ''

const SECTIONS: Record<string, Section<Needs>> = {
  Server: server,
  Clients: clients,
  Memory: memory,
  Persistence: byFeatures,
  Threads: threads,
  Stats: stats,
  Replication: byFeatures,
  CPU: cpu,
  Modules: byFeatures,
  Commandstats: commandstats,
  Errorstats: errorstats,
  Latencystats: latencystats,
  Cluster: cluster,
  Keyspace: keyspace,
  Keysizes: keysizes,
}

const SENTINEL_SECTIONS: Record<string, Section<Needs>> = {
  Server: server,
  Clients: clients,
  Stats: stats,
  CPU: cpu,
  Sentinel: byFeatures,
}

const NOT_BY_DEFAULT = ['Commandstats', 'Latencystats']

export const infoHandlers: Handlers<Needs> = {
  info(call) {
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
    const text = titles
      .map((title) => `# ${title}\r\n${sections[title](call.engine)}${call.engine.features.info(title)}`)
      .join('\r\n')
    return call.engine.mode === 'sentinel' ? text : verbatim(text)
  },
}
