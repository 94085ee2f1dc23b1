import { CommandError, type Reply } from '../protocol/reply'
import { explainBriefly } from './acl/permissions'
import type { Call } from './call'
import { Client } from './client'
import { type Command, findCommand, Flag } from './command'
import { error, outOfMemory } from './errors'

export interface NestedRules {
  readonly isReadOnly: boolean
  /** The outer command's flags told what it might do, so it was checked as a whole on arrival. */
  readonly wasCheckedWhole: boolean
}

/** Runs commands from inside another, as a script does, with the rights of the client that sent that one. */
export class NestedCaller {
  /** A client of its own, so that its SELECT and protocol do not leak. */
  readonly client: Client
  hasWritten = false

  constructor(
    private readonly outer: Call,
    private readonly rules: NestedRules,
  ) {
    this.client = new Client(outer.engine, 0)
    this.client.db = outer.db
    this.client.onBehalfOf = outer.client.onBehalfOf ?? outer.client
  }

  execute(argv: readonly string[]): Reply {
    const { client } = this
    const { dispatcher, commands, hooks } = client.engine
    const command = findCommand(commands, argv)
    if (!command) return dispatcher.reject(client, command, error('Unknown Redis command called from script'))
    const refusal = this.refusal(command, argv)
    if (refusal) return dispatcher.reject(client, command, refusal)
    if (command.has(Flag.write)) this.hasWritten = true
    if (client.onBehalfOf!.connection) hooks?.scripted(client, command, argv)
    // Only a script is ever suspended, and none can be started from here.
    return dispatcher.execute(client, command, argv) as Reply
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
    const diskRefusal = command.has(Flag.write) && !this.hasWritten && engine.disk?.writeRefusal
    if (diskRefusal) return new CommandError(diskRefusal)
    // Once it has written, it must be let finish.
    const mayBeStopped = !this.hasWritten && !this.rules.wasCheckedWhole
    if (mayBeStopped && command.has(Flag.denyoom) && engine.memory.isExhausted) return outOfMemory()
    return undefined
  }
}
