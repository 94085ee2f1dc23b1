import { CommandError } from '../../protocol/reply'
import { explainBriefly } from '../acl/permissions'
import type { Client } from '../clients/client'
import { type Command, type CommandTable, Flag } from '../commands/command'
import { error, outOfMemory, unknownCommand, unknownSubcommand, wrongArity } from '../errors'
import { beginReserving } from '../heap'
import { heapRefusal } from './heap-admission'
import { isEnabledFor } from '../clients/local-access'

/** The error for words that name no command. */
export function notACommand(table: CommandTable, argv: readonly string[]): CommandError {
  return table.has(argv[0].toLowerCase()) ? unknownSubcommand(argv) : unknownCommand(argv)
}

/** The error for a command that the client's user may not run. */
export function forbidden(client: Client, command: Command, argv: readonly string[]): CommandError | undefined {
  const denial = client.engine.acl.enforce(client, command, argv)
  return denial && new CommandError(`NOPERM ${explainBriefly(denial, client.user)}`)
}

/** Why a command that has just arrived may be neither run nor queued. The checks are in Redis's order. */
export function refusal(client: Client, command: Command, argv: readonly string[]): CommandError | undefined {
  if (!command.acceptsLength(argv.length)) return wrongArity(command.name)
  const { enabledBy } = command.extras
  if (enabledBy && !isEnabledFor(client, client.engine.config.values[enabledBy])) {
    return error(
      `${argv[0].toUpperCase()} command not allowed. If the ${enabledBy} option is set to "local", you can run it from a local connection, otherwise you need to set this option in the configuration file, and then restart the server.`,
    )
  }
  if (client.needsAuthentication && !command.has(Flag.no_auth)) {
    return new CommandError('NOAUTH Authentication required.')
  }
  if (client.transaction && command.has(Flag.no_multi)) return error('Command not allowed inside a transaction')
  const noPermission = forbidden(client, command, argv)
  if (noPermission) return noPermission

  const { engine } = client
  const redirection = engine.cluster?.redirection(client, command, argv)
  if (redirection) return redirection
  let flags = command.flagsFor(engine, argv)
  if (client.transaction && command.has(Flag.commits)) flags |= client.transaction.flags
  if (
    (client.isReplicaLink || engine.observers.monitors.has(client)) &&
    flags & (Flag.readonly | Flag.write | Flag.may_replicate)
  ) {
    return error("Replica can't interact with the keyspace")
  }
  if (!engine.busyError) engine.memory.enforceLimit()
  if (engine.memory.isExhausted && flags & Flag.denyoom) return outOfMemory()
  if (!engine.busyError) beginReserving()
  const noRoom = flags & Flag.denyoom && heapRefusal(client, argv)
  if (noRoom) return noRoom
  const diskRefusal = engine.disk?.writeRefusal
  if (diskRefusal && (flags & Flag.write || command.name === 'ping')) return new CommandError(diskRefusal)
  const wrongRole = engine.replication?.refusal(flags)
  if (wrongRole) return wrongRole
  if (client.subscriptions && client.protocol === 2 && !command.has(Flag.while_subscribed)) {
    return error(
      `Can't execute '${command.name}': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context`,
    )
  }
  if (engine.busyError && !command.has(Flag.allow_busy)) return new CommandError(engine.busyError)
  return undefined
}
