import { NULL_ARRAY, type Reply } from '../../protocol/reply'
import { typeOf, type ValueType } from '../../structures/value'
import type { Call } from './call'
import type { Client } from '../clients/client'
import type { Database } from '../keyspace/database'
import type { Engine } from '../engine'
import type { Alarm } from '../time/scheduler'

export interface WaitOptions {
  readonly keys: readonly string[]
  /** The command is tried again when one of the keys changes and holds this type. */
  readonly type: ValueType
  /** On the server's clock; Infinity waits for ever. */
  readonly deadline: number
  /** The reply where blocking is not possible, as in a transaction or script. The default is the null array. */
  readonly immediateReply?: Reply
  /** The reply when the wait ends with nothing. The default is the null array. */
  readonly timeoutReply?: () => Reply
  /** The command to try again, if not the one that was sent. */
  readonly retryAs?: readonly string[]
  /** For a wait that is not for keys: whoever could have ended it checks this, and gives the timeout's reply. */
  readonly isOver?: () => boolean
  /** Also try again when a key is removed or changes its type. */
  readonly wakesOnRemoval?: boolean
}

/** What a blocking command returns when it has nothing to give yet. */
export class Wait {
  constructor(readonly options: WaitOptions) {}

  get immediateReply(): Reply {
    return this.options.immediateReply === undefined ? NULL_ARRAY : this.options.immediateReply
  }
}

export interface Blocked {
  readonly call: Call
  readonly options: WaitOptions
  readonly alarm: Alarm | undefined
}

/** The one mechanism behind every blocking command: ready keys, oldest waiter first, run the command again. */
export class Blocking {
  readonly clients = new Set<Client>()
  private ready: { db: Database; key: string }[] = []

  constructor(private readonly engine: Engine) {}

  get hasReadyKeys(): boolean {
    return this.ready.length > 0
  }

  block(call: Call, { options }: Wait): void {
    const { client, db } = call
    const { deadline } = options
    const alarm = deadline < Infinity ? this.engine.scheduler.setAlarm(deadline, () => this.giveUp(client)) : undefined
    client.blocked = { call, options, alarm }
    this.clients.add(client)
    for (const key of options.keys) db.waiters.add(key, client)
  }

  /** Ends a client's wait with `reply`, or as if it had timed out. */
  giveUp(client: Client, reply?: Reply): void {
    const { call, options } = client.blocked!
    this.release(client)
    if (reply === undefined) reply = options.timeoutReply ? options.timeoutReply() : NULL_ARRAY
    this.engine.dispatcher.completeBlocked(call, reply)
  }

  /** Ends a client's wait, if it has one, without a reply. */
  release(client: Client): void {
    if (!client.blocked) return
    const { call, options, alarm } = client.blocked
    for (const key of options.keys) call.db.waiters.delete(key, client)
    if (alarm) this.engine.scheduler.cancel(alarm)
    client.blocked = undefined
    this.clients.delete(client)
  }

  /** Notes that a key changed. Its waiters are served once the running command, transaction or script ends. */
  signal(db: Database, key: string): void {
    if (db.waiters.get(key)) this.ready.push({ db, key })
  }

  serveReady(): void {
    while (this.ready.length > 0) {
      const { ready } = this
      this.ready = []
      for (const { db, key } of ready) this.serve(db, key)
    }
  }

  private serve(db: Database, key: string): void {
    for (const client of db.waiters.get(key) ?? []) {
      const { call, options } = client.blocked!
      const entry = db.peek(key)
      const hasType = entry !== undefined && typeOf(entry.value) === options.type
      if (hasType || options.wakesOnRemoval) this.engine.dispatcher.retry(call, options.retryAs ?? call.argv)
    }
  }
}
