// The filters by which CLIENT KILL and CLIENT LIST pick clients.
import type { Client } from '../../engine/clients/client'
import { ageOf } from '../../engine/clients/description'
import { error, syntaxError } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { Traits } from '../../engine/traits'
import { beforeNul } from '../../protocol/bytes'
import { parseInt64 } from '../../structures/numbers'

export type Needs = 'acl' | 'clients' | 'databases' | 'dispatcher' | 'nowInSeconds' | 'observers'

export type ClientTest = (client: Client) => boolean

/** Reads the value of the filter that has this name. */
export type Filter = (call: Call<Needs>, name: string) => ClientTest

const CLIENT_TYPES = ['normal', 'pubsub', 'replica', 'master']

const typeOf = (client: Client): string =>
  client.isReplicaLink ? 'replica' : client.subscriptions ? 'pubsub' : 'normal'

export function readType(call: Call<Needs>): ClientTest {
  const name = call.next()
  let type = name.toLowerCase()
  if (type === 'slave') type = 'replica'
  if (type === 'primary' && call.engine.traits.listTakesFilters) type = 'master'
  if (!CLIENT_TYPES.includes(type)) throw error(`Unknown client type '${beforeNul(name)}'`)
  return (client) => typeOf(client) === type
}

export const isAt =
  (address: string): ClientTest =>
  (client) =>
    client.address === address

const readId = (call: Call<Needs>): number => call.integerIn(1, Infinity, 'client-id should be greater than 0')

/** As many as follow. */
function readIds(call: Call<Needs>): number[] {
  const ids: number[] = []
  while (call.hasMore && parseInt64(call.argv[call.position]) !== undefined) ids.push(readId(call))
  return ids
}

const FILTERS: Record<string, Filter> = {
  type: readType,
  addr: (call) => isAt(call.next()),
  id(call) {
    const id = call.engine.traits.killTakesAnyId ? call.integer() : readId(call)
    return (client) => id === 0 || client.id === id
  },
  laddr(call) {
    const address = call.next()
    return (client) => client.connection?.transport.localAddress === address
  },
  user(call) {
    const name = call.next()
    const user = call.engine.acl.find(name)
    if (!user) throw error(`No such user '${beforeNul(name)}'`)
    return (client) => client.user === user
  },
  maxage(call) {
    const seconds = call.integer('maxage is not an integer or out of range')
    if (seconds <= 0) throw error('maxage should be greater than 0')
    return (client) => ageOf(call.engine, client) >= seconds
  },
  skipme(call) {
    const skipsCaller = call.choice(['yes', 'no']) === 'yes'
    return (client) => !skipsCaller || client !== call.client
  },
}

function filterNamed(name: string, traits: Traits): Filter | undefined {
  if (name === 'laddr' && traits.clientLacksOptionsOf62) return undefined
  if (name === 'maxage' && traits.clientLacksOptionsOf74) return undefined
  if (Object.hasOwn(FILTERS, name)) return FILTERS[name]
  if (!traits.hasNegatedFilters) return undefined
  return (require('./further-filters') as typeof import('./further-filters')).furtherFilter(name, FILTERS)
}

/** A filter that is given twice counts with its last value, but lists of ids add up. */
export function readFilters(call: Call<Needs>, skipsCaller: boolean): ClientTest[] {
  const { traits } = call.engine
  const tests = new Map<string, ClientTest>([['skipme', (client) => !skipsCaller || client !== call.client]])
  const [wanted, unwanted]: number[][] = [[], []]
  while (call.hasMore) {
    const name = call.keyword()
    if (name === 'id' && traits.listTakesFilters) {
      wanted.push(...readIds(call))
      tests.set(name, (client) => wanted.includes(client.id))
    } else if (name === 'not-id' && traits.hasNegatedFilters) {
      unwanted.push(...readIds(call))
      tests.set(name, (client) => !unwanted.includes(client.id))
    } else {
      const filter = filterNamed(name, traits)
      if (!filter || !call.hasMore) throw syntaxError()
      tests.set(name, filter(call, name))
    }
  }
  return [...tests.values()]
}
