import { NULL_ARRAY, type Reply } from '../../protocol/reply'
import { Multimap } from '../../structures/multimap'
import { typeOf } from '../../structures/value'
import type { Invoked } from '../clients/call'
import type { Client } from '../clients/client'
import type { Wait } from '../clients/wait'
import type { Database } from '../keyspace/database'
import type { Alarm, Scheduler } from '../time/scheduler'

/** What is to be done with a waiting command. */
export interface Waiting {
  /** Runs it again. Returns its reply, or nothing if it must go on waiting. */
  retry(): Reply | undefined
  answer(reply: Reply): void
}

export interface BlockingHost {
  readonly scheduler: Scheduler
}

/** The one mechanism behind every blocking command: ready keys, oldest waiter first, run the command again. */
export class Blocking {
  private readonly waiting = new Map<Client, Waiting>()
  private readonly waiters = new Map<Database, Multimap<string, Client>>()
  private readonly retries = new Map<Client, Alarm>()
  private ready: { db: Database; key: string }[] = []

  constructor(private readonly engine: BlockingHost) {}

  get clients(): IterableIterator<Client> {
    return this.waiting.keys()
  }

  get clientCount(): number {
    return this.waiting.size
  }

  get hasReadyKeys(): boolean {
    return this.ready.length > 0
  }

  /** For each key that is waited for, the clients that wait. */
  get queues(): ReadonlySet<Client>[] {
    return [...this.waiters.values()].flatMap((waiters) => Array.from(waiters.entries(), ([, clients]) => clients))
  }

  isAwaited(db: Database, key: string): boolean {
    return this.waiting.size > 0 && this.waiters.get(db)?.get(key) !== undefined
  }

  block({ client, command, argv }: Invoked, { options }: Wait, waiting: Waiting): void {
    const { deadline } = options
    const alarm = deadline < Infinity ? this.engine.scheduler.setAlarm(deadline, () => this.timeOut(client)) : undefined
    client.blocked = { command, argv, options, alarm }
    this.waiting.set(client, waiting)
    if (!this.waiters.has(client.db)) this.waiters.set(client.db, new Multimap())
    for (const key of options.keys) this.waiters.get(client.db)!.add(key, client)
    this.planRetry(client)
  }

  /** Ends a client's wait with this reply. */
  answer(client: Client, reply: Reply): void {
    const waiting = this.waiting.get(client)!
    this.release(client)
    waiting.answer(reply)
  }

  /** Ends a client's wait as its deadline would. */
  timeOut(client: Client): void {
    const { timeoutReply } = client.blocked!.options
    this.answer(client, timeoutReply ? timeoutReply() : NULL_ARRAY)
  }

  /** Ends a client's wait, if it has one, without a reply. */
  release(client: Client): void {
    if (!client.blocked) return
    const { options, alarm } = client.blocked
    for (const key of options.keys) this.waiters.get(client.db)!.delete(key, client)
    if (alarm) this.engine.scheduler.cancel(alarm)
    client.blocked = undefined
    if (options.retryAt) this.planRetry(client)
    this.waiting.delete(client)
  }

  /** Notes that a key changed. Its waiters are served once the running command, transaction or script ends. */
  signal(db: Database, key: string): void {
    if (this.isAwaited(db, key)) this.ready.push({ db, key })
  }

  signalAll(db: Database): void {
    for (const key of this.waiters.get(db)?.keys() ?? []) this.ready.push({ db, key })
  }

  serveReady(): void {
    while (this.ready.length > 0) {
      const { ready } = this
      this.ready = []
      for (const { db, key } of ready) this.serve(db, key)
    }
  }

  /** A waiter for whom there is still nothing keeps its place and its deadline. */
  private serve(db: Database, key: string): void {
    for (const client of this.waiters.get(db)?.get(key) ?? []) {
      const { type, wakesOnRemoval } = client.blocked!.options
      const entry = db.peek(key)
      if (!wakesOnRemoval && (entry === undefined || typeOf(entry.value) !== type)) continue
      const reply = this.waiting.get(client)!.retry()
      if (reply !== undefined) this.answer(client, reply)
      else this.planRetry(client)
    }
  }

  /** Replaces the alarm for the `retryAt` of the client's wait. */
  private planRetry(client: Client): void {
    const { scheduler } = this.engine
    const planned = this.retries.get(client)
    if (planned) scheduler.cancel(planned)
    this.retries.delete(client)
    const options = client.blocked?.options
    const dueAt = options?.retryAt?.() ?? Infinity
    if (dueAt === Infinity) return
    this.retries.set(
      client,
      scheduler.setAlarm(dueAt, () => this.signal(client.db, options!.keys[0])),
    )
  }
}
