// The filters of CLIENT KILL and CLIENT LIST that Valkey 9 added.
import type { Client } from '../../engine/clients/client'
import { capabilitiesOf, flagsOf, idleTimeOf } from '../../engine/clients/description'
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import type { Filter, Needs } from './filters'

const NEGATION = 'not-'
const NEVER_NEGATED = ['skipme', 'maxage', 'idle']

const equalTo =
  (fieldOf: (client: Client) => string): Filter =>
  (call) => {
    const wanted = call.next()
    return (client) => wanted !== '' && fieldOf(client) === wanted
  }

/** A client must have every letter that is given. */
const withLetters =
  (what: string, known: RegExp, lettersOf: (client: Client, call: Call<Needs>) => string): Filter =>
  (call, name) => {
    const wanted = call.next()
    if (!known.test(wanted)) {
      const filter = name.startsWith(NEGATION) ? name.toUpperCase() : 'provided'
      throw error(`Unknown ${what} found in the ${filter} filter: ${beforeNul(wanted)}`)
    }
    return (client) => [...wanted].every((letter) => lettersOf(client, call).includes(letter))
  }

const FURTHER_FILTERS: Record<string, Filter> = {
  name: equalTo((client) => client.name),
  'lib-name': equalTo((client) => client.libraryName),
  'lib-ver': equalTo((client) => client.libraryVersion),
  ip: equalTo(({ address }) => address.slice(0, address.lastIndexOf(':')).replace(/^\[|\]$/g, '')),
  flags: withLetters('flags', /^[OSMPxbtRBdcuAUreTIiEN]*$/, (client, { engine }) => flagsOf(engine, client)),
  capa: withLetters('capa', /^r*$/, capabilitiesOf),
  idle(call) {
    const seconds = call.integer('idle is not an integer or out of range')
    if (seconds <= 0) throw error('idle should be greater than 0')
    return (client) => idleTimeOf(call.engine, client) >= seconds
  },
  db(call, name) {
    const index = call.integer(`${name.toUpperCase()} is not an integer or out of range`)
    const last = call.engine.databases.length - 1
    if (index < 0 || index > last) throw error(`${name.toUpperCase()} number should be between 0 and ${last}`)
    return (client) => client.db.index === index
  },
}

/** One of these filters, or the NOT- form of one of these or of the `basic` ones. */
export function furtherFilter(name: string, basic: Record<string, Filter>): Filter | undefined {
  const filters = new Map(Object.entries({ ...basic, ...FURTHER_FILTERS }))
  if (!name.startsWith(NEGATION)) return filters.get(name)
  const negated = name.slice(NEGATION.length)
  const filter = filters.get(negated)
  if (!filter || NEVER_NEGATED.includes(negated)) return undefined
  return (call) => {
    const test = filter(call, name)
    return (client) => !test(client)
  }
}
