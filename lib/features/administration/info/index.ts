import { syntaxError } from '../../../engine/errors'
import type { Handlers, Section } from '../../../engine/handlers'
import { verbatim } from '../../../protocol/reply'
import { keysizes, keyspace } from './keyspace'
import { memory } from './memory'
import { namesLackedBy, withoutLacked } from './other-versions'
import { clients, cluster, cpu, modules, type Needs as ServerNeeds, server, threads } from './server'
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
  Hotkeys: byFeatures,
  Modules: modules,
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
    const { engine } = call
    if (engine.traits.infoLacksFieldsOf70 && call.remaining > 1) throw syntaxError()
    const asked = call.hasMore ? call.rest().map((name) => name.toLowerCase()) : ['default']
    const isAsked = (title: string): boolean =>
      asked.some(
        (name) =>
          (name === 'default' && !NOT_BY_DEFAULT.includes(title)) ||
          name === 'all' ||
          name === 'everything' ||
          name === title.toLowerCase(),
      )
    const sections = engine.mode === 'sentinel' ? SENTINEL_SECTIONS : SECTIONS
    const lacked = namesLackedBy(engine.traits)
    const titles = Object.keys(sections).filter((title) => isAsked(title) && !lacked.has(title))
    const text = titles
      .map(
        (title) =>
          `# ${title}\r\n${withoutLacked(sections[title](engine) + engine.features.info(title), engine.traits)}`,
      )
      .join('\r\n')
    return engine.mode === 'sentinel' ? text : verbatim(text)
  },
}
