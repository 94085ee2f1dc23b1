import type { Client } from '../engine/clients/client'
import type { Command, Handlers } from '../engine/commands/command'
import { error } from '../engine/errors'
import { Suspended } from '../engine/dispatch/suspended'
import { Transaction } from '../engine/clients/transaction'
import { CommandError, NULL_ARRAY, OK, type Reply } from '../protocol/reply'

const LOST_PERMISSIONS = {
  command: 'execute the command or subcommand',
  key: 'touch the specified keys',
  channel: 'access one of the channels used as arguments',
}

/** The error for a command that was allowed when it was queued, and no longer is. */
function revoked(client: Client, command: Command, argv: readonly string[]): CommandError | undefined {
  const denial = client.engine.acl.enforce(client, command, argv)
  if (!denial) return undefined
  const message = `NOPERM ACLs rules changed between the moment the transaction was accumulated and the EXEC call. This command is no longer allowed for the following reason: no permission to ${LOST_PERMISSIONS[denial.reason]}`
  client.engine.counters.countError(message)
  return new CommandError(message)
}

/** Runs the queued commands that have no reply yet. An error fills its own slot and undoes nothing. */
function runQueue(client: Client, transaction: Transaction, replies: Reply[]): Reply | Suspended {
  while (replies.length < transaction.queue.length) {
    const { command, argv, extraTime } = transaction.queue[replies.length]
    const outcome = revoked(client, command, argv) ?? client.engine.dispatcher.execute(client, command, argv, extraTime)
    if (outcome instanceof Suspended) return outcome.map((reply) => runQueue(client, transaction, [...replies, reply]))
    replies.push(outcome)
  }
  client.isInExec = false
  client.endTransaction()
  return replies
}

export const transactionHandlers: Handlers = {
  multi({ client }) {
    if (client.transaction) throw error('MULTI calls can not be nested')
    client.transaction = new Transaction()
    return OK
  },

  exec({ client }) {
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
    return runQueue(client, transaction, [])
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
