import { CommandError, type Reply } from '../../protocol/reply'
import { explainBriefly } from '../acl/permissions'
import type { Call } from './call'
import { Client } from '../clients/client'
import { type Command, findCommand, Flag } from '../commands/command'
import { error, outOfMemory } from '../errors'
import { heapRefusal } from './heap-admission'
import type { ClusterRole } from './roles'

export interface NestedRules {
  readonly isReadOnly: boolean
  /** The outer command's flags told what it might do, so it was checked as a whole on arrival. */
  readonly wasCheckedWhole: boolean
  /** In a cluster, all its keys must be in one slot, and not just on this node. */
  readonly keepsToOneSlot?: boolean
}

/** Runs commands from inside another, as a script does, with the rights of the client that sent that one. */
export class NestedCaller {
  /** A client of its own, so that its SELECT and protocol do not leak. */
  readonly client: Client
  hasWritten = false
  private slot: number | undefined = undefined

  constructor(
    private readonly outer: Call,
    private readonly rules: NestedRules,
  ) {
    this.client = new Client(outer.engine, 0)
    this.client.db = outer.db
    this.client.onBehalfOf = outer.client.onBehalfOf ?? outer.client
    this.client.readsFromReplica = outer.client.readsFromReplica
    this.client.isAsking = outer.client.isAsking
    this.slot = outer.engine.cluster?.slotOfCommand(outer.command, outer.argv)
  }

  execute(argv: readonly string[]): Reply {
    const { client } = this
    const { dispatcher, commands, hooks } = client.engine
    const command = findCommand(commands, argv)
    if (!command) return dispatcher.reject(client, command, error('Unknown Redis command called from script'))
    const refusal = this.refusal(command, argv)
    if (refusal) return dispatcher.reject(client, command, refusal)
    const { connection } = client.onBehalfOf!
    const interference = connection && hooks?.scripted(client, command, argv)
    if (interference) connection.interfereWithReply(interference)
    if (interference?.error !== undefined)
      return dispatcher.reject(client, command, new CommandError(interference.error))
    if (command.has(Flag.write)) this.hasWritten = true
    // Only a script is ever suspended, and none can be started from here.
    return dispatcher.execute(client, command, argv, interference?.extraTime) as Reply
  }

  private refusal(command: Command, argv: readonly string[]): CommandError | undefined {
    const { engine, client } = this.outer
    if (!command.acceptsLength(argv.length)) return error('Wrong number of args calling Redis command from script')
    if (command.has(Flag.noscript)) return error('This Redis command is not allowed from script')
    const denial = engine.acl.enforce(this.client, command, argv)
    if (denial) return error(`ACL failure in script: ${explainBriefly(denial, client.user)}`)
    if (this.rules.isReadOnly && command.has(Flag.write | Flag.may_replicate)) {
      return error('Write commands are not allowed from read-only scripts.')
    }
    const wrongRole = engine.replication?.refusal(command.flags)
    if (wrongRole)
      return wrongRole.message.startsWith('MASTERDOWN')
        ? error('Can not execute the command on a stale replica')
        : wrongRole
    const diskRefusal = command.has(Flag.write) && !this.hasWritten && engine.disk?.writeRefusal
    if (diskRefusal) return new CommandError(diskRefusal)
    // Once it has written, it must be let finish.
    const mayBeStopped = !this.hasWritten && !this.rules.wasCheckedWhole
    if (mayBeStopped && command.has(Flag.denyoom) && engine.memory.isExhausted) return outOfMemory()
    const noRoom = command.has(Flag.denyoom) && heapRefusal(this.client, argv)
    if (noRoom) return noRoom
    return engine.cluster && this.clusterRefusal(engine.cluster, command, argv)
  }

  private clusterRefusal(cluster: ClusterRole, command: Command, argv: readonly string[]): CommandError | undefined {
    const code = cluster.redirection(this.client, command, argv)?.message.split(' ')[0]
    if (code === 'CROSSSLOT') {
      return error(`Command '${command.name}' in script attempted to access keys that don't hash to the same slot`)
    }
    if (code === 'CLUSTERDOWN') return error('Script attempted to access a key while the cluster is down')
    if (code === 'TRYAGAIN') {
      return error(
        `Unable to execute command '${command.name}' in script because undeclared keys were accessed during rehashing of the slot`,
      )
    }
    if (code) return error('Script attempted to access a non local key in a cluster node')
    const slot = this.rules.keepsToOneSlot ? cluster.slotOfCommand(command, argv) : undefined
    if (slot === undefined || (this.slot ??= slot) === slot) return undefined
    return error('Script attempted to access keys that do not hash to the same slot')
  }
}
