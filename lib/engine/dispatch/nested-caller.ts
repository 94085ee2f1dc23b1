import type { Reply } from '../../protocol/reply'
import type { Invoked } from '../clients/call'
import type { Client } from '../clients/client'
import type { ClusterRole } from '../roles'
import type { ScriptState } from './admission'

export type NestedRules = Pick<ScriptState, 'isReadOnly' | 'wasCheckedWhole' | 'keepsToOneSlot'>

export interface NestingHost {
  readonly cluster: ClusterRole | undefined
  readonly dispatcher: { runInScript(client: Client, argv: readonly string[], script: ScriptState): Reply }
  newLocalClient(): Client
}

/** Runs commands from inside another, as a script does, with the rights of the client that sent that one. */
export class NestedCaller {
  /** A client of its own, so that its SELECT and protocol do not leak. */
  readonly client: Client
  private readonly state: ScriptState

  constructor(
    private readonly engine: NestingHost,
    { client, command, argv }: Invoked,
    { isReadOnly, wasCheckedWhole, keepsToOneSlot }: NestedRules,
  ) {
    this.client = engine.newLocalClient()
    this.client.db = client.db
    this.client.onBehalfOf = client.onBehalfOf ?? client
    this.client.readsFromReplica = client.readsFromReplica
    this.client.isAsking = client.isAsking
    const slot = engine.cluster?.slotOfCommand(command, argv)
    this.state = { isReadOnly, wasCheckedWhole, keepsToOneSlot, hasWritten: false, slot }
  }

  get hasWritten(): boolean {
    return this.state.hasWritten
  }

  execute(argv: readonly string[]): Reply {
    return this.engine.dispatcher.runInScript(this.client, argv, this.state)
  }
}
