// The commands that list the connected clients, and close those that match.
import type { Client } from '../../engine/clients/client'
import { ageOf, describeClient } from '../../engine/clients/description'
import { toInteger } from '../../engine/commands/arguments'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { OK, verbatim } from '../../protocol/reply'

type Needs = 'acl' | 'clients' | 'dispatcher' | 'nowInSeconds' | 'observers'

type ClientTest = (client: Client) => boolean

const CLIENT_TYPES = ['normal', 'pubsub', 'replica', 'master']

const typeOf = (client: Client): string =>
  client.isReplicaLink ? 'replica' : client.subscriptions ? 'pubsub' : 'normal'

function readType(call: Call<Needs>): ClientTest {
  const name = call.next()
  const type = name.toLowerCase() === 'slave' ? 'replica' : name.toLowerCase()
  if (!CLIENT_TYPES.includes(type)) throw error(`Unknown client type '${beforeNul(name)}'`)
  return (client) => typeOf(client) === type
}

function readListed(call: Call<Needs>): Client[] {
  const { clients } = call.engine
  if (!call.hasMore) return [...clients.values()]
  if (call.remaining === 2 && call.accept('type')) return [...clients.values()].filter(readType(call))
  if (call.remaining < 2 || !call.accept('id')) throw syntaxError()
  return call.rest().flatMap((id) => clients.get(toInteger(id, 'Invalid client ID')) ?? [])
}

const isAt =
  (address: string): ClientTest =>
  (client) =>
    client.address === address

/** Each reads the value of one filter of CLIENT KILL. */
const FILTERS = {
  type: readType,
  addr: (call) => isAt(call.next()),
  id(call) {
    const id = call.integerIn(1, Infinity, 'client-id should be greater than 0')
    return (client) => client.id === id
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
} satisfies Record<string, (call: Call<Needs>) => ClientTest>

/** A filter that is given twice counts with its last value. */
function readFilters(call: Call<Needs>): ClientTest[] {
  const tests = new Map<string, ClientTest>([['skipme', (client) => client !== call.client]])
  while (call.hasMore) {
    const name = call.choice(Object.keys(FILTERS) as (keyof typeof FILTERS)[])
    tests.set(name, FILTERS[name](call))
  }
  return [...tests.values()]
}

/** Closes the clients that pass every test, and returns their number. The caller gets its reply first. */
function kill(call: Call<Needs>, tests: readonly ClientTest[]): number {
  const victims = [...call.engine.clients.values()].filter((client) => tests.every((test) => test(client)))
  for (const victim of victims) {
    if (victim === call.client) victim.connection?.closeAfterReply()
    else victim.connection?.close()
  }
  return victims.length
}

export const rosterHandlers: Handlers<Needs> = {
  'client|info': ({ engine, client }) => verbatim(describeClient(engine, client)),
  'client|list': (call) =>
    verbatim(
      readListed(call)
        .map((client) => describeClient(call.engine, client))
        .join(''),
    ),

  'client|kill'(call) {
    if (call.remaining > 1) return kill(call, readFilters(call))
    if (kill(call, [isAt(call.next())]) === 0) throw error('No such client')
    return OK
  },
}
