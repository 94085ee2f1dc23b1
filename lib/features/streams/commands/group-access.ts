import type { Call } from '../../../engine/handlers'
import { asCollection } from '../../../engine/keyspace/database'
import type { Entry } from '../../../engine/keyspace/entry'
import type { Consumer, ConsumerGroup, PendingEntry } from '../value/group'
import { formatId } from '../value/id'
import { StreamValue } from '../value/stream'
import { noSuchKeyOrGroup } from './replies'

/**
 * A group as one command works on it. What a read or claim does depends on the time, so each
 * change is propagated as its outcome and the command itself never is.
 */
export class GroupAccess {
  readonly stream: StreamValue
  readonly group: ConsumerGroup
  private creation: { readonly consumer: Consumer; readonly effect: readonly string[] } | undefined = undefined

  /** Throws NOGROUP, ending in `context`, if the key or the group is missing. */
  constructor(
    private readonly call: Call,
    readonly key: string,
    entry: Entry | undefined,
    groupName: string,
    context?: string,
  ) {
    const stream = asCollection(entry, StreamValue)
    const group = stream?.groups.get(groupName)
    if (!stream || !group) throw noSuchKeyOrGroup(key, groupName, context)
    this.stream = stream
    this.group = group
    call.effects ??= []
  }

  static open(call: Call, key: string, groupName: string, context?: string): GroupAccess {
    return new GroupAccess(call, key, call.db.readEntry(key), groupName, context)
  }

  /** The consumer, created if need be, and marked as seen. */
  attend(name: string): Consumer {
    const { call, key, group } = this
    let consumer = group.consumers.get(name)
    if (!consumer) {
      consumer = group.addConsumer(name, call.now)
      const { traits } = call.engine
      call.db.changedMetadata(key, traits.consumerEventsFollowXgroup ? undefined : 'xgroup-createconsumer')
      // Without CREATECONSUMER, a read of the consumer's empty history creates it.
      const effect = traits.streamsLackOptionsOf62
        ? ['XREADGROUP', 'GROUP', group.name, name, 'STREAMS', key, '0']
        : ['XGROUP', 'CREATECONSUMER', key, group.name, name]
      this.creation = { consumer, effect }
      call.propagateAs(effect)
    }
    consumer.seenAt = call.now
    return consumer
  }

  /** A read or claim begins. Some versions attend to its consumer only once it gets an entry. */
  announce(name: string): void {
    if (!this.call.engine.traits.consumersLackActiveTime) this.attend(name)
  }

  countChange(): void {
    this.call.db.changedMetadata(this.key, undefined)
  }

  /** On replay this recreates the pending entry, or drops it if its stream entry has gone. */
  propagatePending({ id, consumer, deliveredAt, deliveryCount }: PendingEntry): void {
    const { key, group } = this
    // XCLAIM creates its consumer too.
    if (this.creation?.consumer === consumer && this.call.effects!.at(-1) === this.creation.effect)
      this.call.effects!.pop()
    const state = ['TIME', String(deliveredAt), 'RETRYCOUNT', String(deliveryCount)]
    const options = [...state, 'FORCE', 'JUSTID', 'LASTID', formatId(group.lastDeliveredId)]
    this.call.propagateAs(['XCLAIM', key, group.name, consumer.name, '0', formatId(id), ...options])
  }

  propagatePosition(): void {
    const { name, lastDeliveredId, entriesRead = -1 } = this.group
    const count = this.call.engine.traits.streamsLackCounters ? [] : ['ENTRIESREAD', String(entriesRead)]
    this.call.propagateAs(['XGROUP', 'SETID', this.key, name, formatId(lastDeliveredId), ...count])
  }
}
