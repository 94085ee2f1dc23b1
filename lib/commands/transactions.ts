import { Transaction } from '../engine/clients/transaction'
import type { Command } from '../engine/commands/command'
import { error } from '../engine/errors'
import type { Call, Handlers } from '../engine/handlers'
import { Suspended } from '../engine/suspended'
import { CommandError, NULL_ARRAY, OK, type Reply } from '../protocol/reply'

type Needs = 'acl' | 'counters' | 'dispatcher'

const LOST_PERMISSIONS = {
  command: 'no permission to execute the command or subcommand',
  key: 'no permission to touch the specified keys',
  channel: 'no permission to access one of the channels used as arguments',
  database: 'no permission',
}

/** The error for a command that was allowed when it was queued, and no longer is. */
function revoked({ engine, client }: Call<Needs>, command: Command, argv: readonly string[]): CommandError | undefined {
  const denial = engine.acl.enforce(client, command, argv)
  if (!denial) return undefined
  const message = `NOPERM ACLs rules changed between the moment the transaction was accumulated and the EXEC call. This command is no longer allowed for the following reason: ${LOST_PERMISSIONS[denial.reason]}`
  engine.counters.countError(message)
  return new CommandError(message)
}

/** Runs the queued commands that have no reply yet. An error fills its own slot and undoes nothing. */
function runQueue(call: Call<Needs>, transaction: Transaction, replies: Reply[]): Reply | Suspended {
  const { engine, client } = call
  while (replies.length < transaction.queue.length) {
    const queued = transaction.queue[replies.length]
    const outcome = revoked(call, queued.command, queued.argv) ?? engine.dispatcher.runQueued(client, queued)
    if (outcome instanceof Suspended) return outcome.map((reply) => runQueue(call, transaction, [...replies, reply]))
    replies.push(outcome)
  }
  client.isInExec = false
  client.endTransaction()
  return replies
}

export const transactionHandlers: Handlers<Needs> = {
  multi({ client }) {
    if (client.transaction) throw error('MULTI calls can not be nested')
    client.transaction = new Transaction()
    return OK
  },

  exec(call) {
    const { client } = call
    const { transaction } = client
    if (!transaction) throw error('EXEC without MULTI')
    const isStale = client.watches.check()
    if (transaction.isRejected || isStale) {
      client.endTransaction()
      if (!transaction.isRejected) return NULL_ARRAY
      throw new CommandError('EXECABORT Transaction discarded because of previous errors.')
    }
    client.watches.clear()
    client.isInExec = true
    return runQueue(call, transaction, [])
  },

  discard({ client }) {
    if (!client.transaction) throw error('DISCARD without MULTI')
    client.endTransaction()
    return OK
  },

  watch(call) {
    if (call.client.transaction) throw error('WATCH inside MULTI is not allowed')
    for (const key of call.rest()) call.client.watches.add(call.db, key)
    return OK
  },

  unwatch({ client }) {
    client.watches.clear()
    return OK
  },
}
