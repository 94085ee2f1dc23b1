// Why a command may not run. Each check exists once, and Redis has one order of them for clients and one for scripts.
import { CommandError } from '../../protocol/reply'
import type { Acl } from '../acl/acl'
import { explainBriefly, explainToScript } from '../acl/refusals'
import type { Client } from '../clients/client'
import { isEnabledFor } from '../clients/local-access'
import { type Command, type CommandTable, Flag, originalsOf } from '../commands/command'
import type { Config } from '../config/config'
import { error, outOfMemory, unknownCommand, unknownSubcommand, unsupported, wrongArity } from '../errors'
import { beginReserving } from '../heap'
import type { Memory } from '../keyspace/memory'
import type { ClusterRole, Disk, ReplicationRole } from '../roles'
import type { Traits } from '../traits'
import { heapRefusal } from './heap-admission'
import type { Observers } from './observers'

export interface AdmissionHost {
  readonly traits: Traits
  readonly commands: CommandTable
  readonly profile: { readonly modules: readonly string[] }
  readonly config: Config
  readonly acl: Acl
  readonly memory: Memory
  readonly observers: Observers
  readonly busyError: string | undefined
  readonly disk: Disk | undefined
  readonly replication: ReplicationRole | undefined
  readonly cluster: ClusterRole | undefined
}

/** What is known of the script, function or defined command inside which a command would run. */
export interface ScriptState {
  readonly isReadOnly: boolean
  /** The outer command's flags told what it might do, so it was checked as a whole on arrival. */
  readonly wasCheckedWhole: boolean
  /** In a cluster, all its keys must be in one slot, and not just on this node. */
  readonly keepsToOneSlot: boolean
  hasWritten: boolean
  slot: number | undefined
}

/** A command that asks to be run. */
export interface Applicant {
  readonly client: Client
  readonly command: Command
  readonly argv: readonly string[]
  /** Of this use of the command. For EXEC, those of all that it would run too. */
  readonly flags: number
  readonly script?: ScriptState
}

type Refusal = CommandError | undefined
type Check = (engine: AdmissionHost, applicant: Applicant) => Refusal

const disabled: Check = ({ config }, { client, command, argv }) => {
  const { enabledBy } = command.extras
  if (!enabledBy || isEnabledFor(client, config.values[enabledBy])) return undefined
  return error(
    `${argv[0].toUpperCase()} command not allowed. If the ${enabledBy} option is set to "local", you can run it from a local connection, otherwise you need to set this option in the configuration file, and then restart the server.`,
  )
}

export const unauthenticated = (client: Client, command: Command | undefined): Refusal =>
  client.needsAuthentication && !command?.has(Flag.no_auth)
    ? new CommandError('NOAUTH Authentication required.')
    : undefined

const outOfPlace: Check = ({ traits }, { client, command, script }) => {
  if (script) return command.has(Flag.noscript) ? error('This Redis command is not allowed from script') : undefined
  if (!client.transaction || !command.has(Flag.no_multi)) return undefined
  return error(
    `Command ${traits.namesCommandRefusedInMulti ? `'${command.name}' ` : ''}not allowed inside a transaction`,
  )
}

export const forbidden: Check = ({ acl, traits }, { client, command, argv, script }) => {
  const denial = acl.enforce(client, command, argv)
  if (!denial) return undefined
  const { user } = client.onBehalfOf ?? client
  if (script) return error(explainToScript(denial, user, traits))
  return new CommandError(`NOPERM ${explainBriefly(denial, user, traits)}`)
}

const writeInReadOnlyScript: Check = (_, { flags, script }) =>
  script?.isReadOnly && flags & (Flag.write | Flag.may_replicate)
    ? error('Write commands are not allowed from read-only scripts.')
    : undefined

const keyspaceFromReplica: Check = ({ observers, traits }, { client, flags }) =>
  (client.isReplicaLink || observers.monitors.has(client)) &&
  flags & (Flag.readonly | Flag.write | Flag.may_replicate) &&
  !traits.monitorsMayUseKeys
    ? error("Replica can't interact with the keyspace")
    : undefined

const ENDS_TRANSACTION = /^(exec|discard|quit|reset)$/

/** It evicts first, but never in the middle of a script. A script that has written must be let finish. */
const noMemory: Check = ({ memory, busyError, traits }, { client, command, argv, flags, script }) => {
  if (!script && !busyError) {
    memory.enforceLimit()
    beginReserving()
  }
  if (client.transaction && traits.queuesNothingWhenFull && memory.isExhausted && !ENDS_TRANSACTION.test(command.name))
    return outOfMemory()
  if (!(flags & Flag.denyoom)) return undefined
  if (memory.isExhausted && !script?.hasWritten && !script?.wasCheckedWhole) return outOfMemory()
  return heapRefusal(memory, client, argv)
}

const diskFailing: Check = ({ disk }, { command, flags, script }) => {
  const isAffected = flags & Flag.write ? !script?.hasWritten : !script && command.name === 'ping'
  const refusal = isAffected && disk?.writeRefusal
  return refusal ? new CommandError(refusal) : undefined
}

const wrongRole: Check = ({ replication }, { flags, script }) => {
  const refusal = replication?.refusal(flags)
  return script && refusal?.message.startsWith('MASTERDOWN')
    ? error('Can not execute the command on a stale replica')
    : refusal
}

const whileSubscribed: Check = ({ commands }, { client, command }) => {
  if (!client.subscriptions || client.protocol !== 2 || command.has(Flag.while_subscribed)) return undefined
  const kinds = originalsOf(commands).has('ssubscribe') ? '(P|S)' : '(P)'
  const reset = originalsOf(commands).has('reset') ? ' / RESET' : ''
  return error(
    `Can't execute '${command.shownName}': only ${kinds}SUBSCRIBE / ${kinds}UNSUBSCRIBE / PING / QUIT${reset} are allowed in this context`,
  )
}

const whileBusy: Check = ({ busyError }, { command }) =>
  busyError && !command.has(Flag.allow_busy) ? new CommandError(busyError) : undefined

/** A script cannot follow a redirection. */
function inScriptsWords(redirection: CommandError, { name }: Command): CommandError {
  switch (redirection.message.split(' ')[0]) {
    case 'CROSSSLOT':
      return error(`Command '${name}' in script attempted to access keys that don't hash to the same slot`)
    case 'CLUSTERDOWN':
      return error('Script attempted to access a key while the cluster is down')
    case 'TRYAGAIN':
      return error(
        `Unable to execute command '${name}' in script because undeclared keys were accessed during rehashing of the slot`,
      )
    default:
      return error('Script attempted to access a non local key in a cluster node')
  }
}

/** Outside a cluster, a replica sends the clients that have asked for it to its primary. */
const onReplica: Check = ({ replication, cluster }, { client, flags }) => {
  const primary = client.followsRedirects && !cluster ? replication?.primaryAddress : undefined
  const isForPrimary = flags & Flag.write || (flags & Flag.readonly && !client.readsFromReplica)
  return primary && isForPrimary ? new CommandError(`REDIRECT ${primary}`) : undefined
}

const wrongSlot: Check = ({ cluster }, { client, command, argv, script }) => {
  const redirection = cluster?.redirection(client, command, argv)
  if (redirection) return script ? inScriptsWords(redirection, command) : redirection
  const slot = script?.keepsToOneSlot ? cluster?.slotOfCommand(command, argv) : undefined
  if (slot === undefined || (script!.slot ??= slot) === slot) return undefined
  return error('Script attempted to access keys that do not hash to the same slot')
}

/** The servers that ship modules have the query engine too. */
const SEARCH_COMMAND = /^ft\.\w{1,30}$/i

/** The error for words that name no command, or are too many or too few for it. It comes before every other check. */
export function malformed(
  { commands, traits, profile }: AdmissionHost,
  command: Command | undefined,
  argv: readonly string[],
  isInScript: boolean,
): Refusal {
  if (command?.acceptsLength(argv.length)) return undefined
  if (!command && profile.modules.length > 0 && SEARCH_COMMAND.test(argv[0]))
    return unsupported(`the ${argv[0].toUpperCase()} command`)
  const namesSubcommand = traits.luaIsModule && !command && commands.has(argv[0].toLowerCase())
  if (isInScript && !namesSubcommand)
    return error(
      command ? 'Wrong number of args calling Redis command from script' : 'Unknown Redis command called from script',
    )
  if (command) return wrongArity(command.spelledName)
  return commands.has(argv[0].toLowerCase()) ? unknownSubcommand(argv) : unknownCommand(argv, traits)
}

/** Why a command that a client has sent may be neither run nor queued. */
export const refusalForClient: Check = (engine, applicant) =>
  disabled(engine, applicant) ??
  unauthenticated(applicant.client, applicant.command) ??
  outOfPlace(engine, applicant) ??
  forbidden(engine, applicant) ??
  wrongSlot(engine, applicant) ??
  onReplica(engine, applicant) ??
  keyspaceFromReplica(engine, applicant) ??
  noMemory(engine, applicant) ??
  diskFailing(engine, applicant) ??
  wrongRole(engine, applicant) ??
  whileSubscribed(engine, applicant) ??
  whileBusy(engine, applicant)

export const refusalForScript: Check = (engine, applicant) =>
  outOfPlace(engine, applicant) ??
  forbidden(engine, applicant) ??
  writeInReadOnlyScript(engine, applicant) ??
  wrongRole(engine, applicant) ??
  diskFailing(engine, applicant) ??
  noMemory(engine, applicant) ??
  wrongSlot(engine, applicant)
