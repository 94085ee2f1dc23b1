// The commands that list the connected clients, and close those that match.
import type { Client } from '../../engine/clients/client'
import { describeClient } from '../../engine/clients/description'
import { toInteger } from '../../engine/commands/arguments'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { OK, verbatim } from '../../protocol/reply'
import { type ClientTest, isAt, type Needs, readFilters, readType } from './filters'

const passing = ({ engine }: Call<Needs>, tests: readonly ClientTest[]): Client[] =>
  [...engine.clients.values()].filter((client) => tests.every((test) => test(client)))

function readListed(call: Call<Needs>): Client[] {
  const { clients, traits } = call.engine
  if (call.remaining === 1) throw syntaxError()
  if (!call.hasMore || traits.listTakesFilters) return passing(call, readFilters(call, false))
  if (call.remaining === 2 && call.accept('type')) return passing(call, [readType(call)])
  if (!call.accept('id') || traits.clientLacksOptionsOf62) throw syntaxError()
  return call.rest().flatMap((id) => clients.get(toInteger(id, 'Invalid client ID')) ?? [])
}

/** Closes the clients that pass every test, and returns their number. The caller gets its reply first. */
function kill(call: Call<Needs>, tests: readonly ClientTest[]): number {
  const victims = passing(call, tests)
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
    if (call.remaining > 1) return kill(call, readFilters(call, true))
    if (kill(call, [isAt(call.next())]) === 0) throw error('No such client')
    return OK
  },
}
