import type { Codec } from '../../rdb/codec'
import { CorruptData, type RdbFormat, RdbType, Since } from '../../rdb/format'
import { decodeListpack, encodeListpack } from '../../rdb/listpack'
import type { RdbReader } from '../../rdb/reader'
import type { RdbWriter } from '../../rdb/writer'
import { type Int64, narrow, parseInt64 } from '../../structures/numbers'
import type { EncodingLimits } from '../../structures/value'
import { ConsumerGroup, sortedByName } from './value/group'
import {
  compareIds,
  formatId,
  ID_BYTES,
  idFromBytes,
  idToBytes,
  MIN_ID,
  type StreamId,
  toUint64,
  type Uint64,
  wrappedDifference,
} from './value/id'
import { Idempotency, type Remembered } from './value/idempotency'
import { StreamNode } from './value/node'
import { entriesAddedUpTo } from './value/progress'
import { StreamValue } from './value/stream'

/** RDB types 15, 19, 21 and 26. They add in turn the counters behind lag, consumers' active times, and producers. */
type StreamLayout = 1 | 2 | 3 | 4

const EntryFlag = { deleted: 1, sharedNames: 2 } as const
/** Every entry starts with its flags and the two parts of its id. */
const ENTRY_HEAD_ITEMS = 3

function expect(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new CorruptData(`a stream ${problem}`)
}

function nodeItems(node: StreamNode): string[] {
  const { liveCount, deletedCount, sharedNames } = node
  const items = [String(liveCount), String(deletedCount), String(sharedNames.length), ...sharedNames, '0']
  for (const { id, fields, isDeleted } of node.slots) {
    const start = items.length
    const isShared = node.hasSharedNames(fields)
    items.push(String((isDeleted ? EntryFlag.deleted : 0) | (isShared ? EntryFlag.sharedNames : 0)))
    items.push(String(wrappedDifference(id.ms, node.id.ms)), String(wrappedDifference(id.seq, node.id.seq)))
    if (!isShared) items.push(String(fields.length / 2))
    for (let i = 0; i < fields.length; i++) if (!isShared || i % 2 === 1) items.push(fields[i])
    items.push(String(items.length - start))
  }
  return items
}

function writeId(writer: RdbWriter, id: StreamId): void {
  writer.length(id.ms)
  writer.length(id.seq)
}

function writeCounter(writer: RdbWriter, value: Int64): void {
  writer.length(value < 0 ? BigInt.asUintN(64, BigInt(value)) : value)
}

function writeTime(writer: RdbWriter, time: number): void {
  writer.reserve(8).writeBigInt64LE(BigInt.asIntN(64, BigInt(Math.floor(time))))
}

function layoutIn({ magic, version }: RdbFormat): StreamLayout {
  if (magic === 'REDIS' && version >= Since.streamProducers) return 4
  if (version >= Since.consumerActiveTimes) return 3
  return version >= Since.listpacks ? 2 : 1
}

const TYPE_OF_LAYOUT = {
  1: RdbType.streamWithoutCounters,
  2: RdbType.streamWithoutActiveTimes,
  3: RdbType.stream,
  4: RdbType.streamWithProducers,
}

function writeGroup(writer: RdbWriter, group: ConsumerGroup, layout: StreamLayout): void {
  writer.string(group.name)
  writeId(writer, group.lastDeliveredId)
  if (layout >= 2) writeCounter(writer, group.entriesRead ?? -1)
  writer.length(group.pending.size)
  for (const { id, deliveredAt, deliveryCount } of group.pending.range()) {
    writer.raw(idToBytes(id))
    writeTime(writer, deliveredAt)
    writeCounter(writer, deliveryCount)
  }
  writer.length(group.consumers.size)
  for (const { name, seenAt, activeAt, pending } of sortedByName(group.consumers)) {
    writer.string(name)
    writeTime(writer, seenAt)
    if (layout >= 3) writeTime(writer, activeAt)
    writer.length(pending.size)
    for (const { id } of pending.range()) writer.raw(idToBytes(id))
  }
}

function writeProducers(writer: RdbWriter, { seconds, maxSize, producers, added, duplicates }: Idempotency): void {
  for (const count of [seconds, maxSize, producers.size]) writer.length(count)
  for (const name of [...producers.keys()].sort()) {
    const messages = producers.get(name)!
    writer.string(name)
    writer.length(messages.size)
    for (const [message, { id }] of messages) {
      writer.string(message)
      writeId(writer, id)
    }
  }
  writeCounter(writer, added)
  writeCounter(writer, duplicates)
}

function writeStream(writer: RdbWriter, stream: StreamValue): void {
  const layout = layoutIn(writer.format)
  writer.length(stream.nodes.size)
  for (const node of stream.nodes.range()) {
    writer.string(idToBytes(node.id))
    writer.string(encodeListpack(nodeItems(node)))
  }
  writer.length(stream.size)
  writeId(writer, stream.lastId)
  if (layout >= 2) {
    for (const id of [stream.firstId, stream.maxDeletedId]) writeId(writer, id)
    writeCounter(writer, stream.entriesAdded)
  }
  writer.length(stream.groups.size)
  for (const group of sortedByName(stream.groups)) writeGroup(writer, group, layout)
  if (layout >= 4) writeProducers(writer, stream.idempotency!)
}

class NodeItems {
  position = 0

  constructor(private readonly items: readonly string[]) {}

  get hasMore(): boolean {
    return this.position < this.items.length
  }

  take(count: number): string[] {
    expect(count >= 0 && count <= this.items.length - this.position, 'node ends too soon')
    return this.items.slice(this.position, (this.position += count))
  }

  int64(): Int64 {
    const value = parseInt64(this.take(1)[0])
    expect(value !== undefined, 'node has text in place of a number')
    return value
  }

  integer(): number {
    return Number(this.int64())
  }
}

function offsetBy(base: Uint64, difference: Int64): Uint64 {
  return toUint64(BigInt.asUintN(64, BigInt(base) + BigInt(difference)))
}

function readNode(reader: RdbReader): StreamNode {
  const key = reader.blob()
  expect(key.length === ID_BYTES, 'node has a key that is not an id')
  const items = new NodeItems(decodeListpack(reader.blob()))
  const [liveCount, deletedCount] = [items.integer(), items.integer()]
  const node = new StreamNode(idFromBytes(key), items.take(items.integer()))
  expect(items.integer() === 0, 'node has an unterminated header')

  while (items.hasMore) {
    const start = items.position
    const flags = items.integer()
    const id = { ms: offsetBy(node.id.ms, items.int64()), seq: offsetBy(node.id.seq, items.int64()) }
    const isInOrder = node.slots.length > 0 ? compareIds(id, node.lastId) > 0 : compareIds(id, node.id) >= 0
    expect(isInOrder, 'node has ids out of order')
    const fields =
      flags & EntryFlag.sharedNames
        ? items.take(node.sharedNames.length).flatMap((value, i) => [node.sharedNames[i], value])
        : items.take(2 * items.integer())
    const itemCount = items.position - start
    expect(itemCount > ENTRY_HEAD_ITEMS && items.integer() === itemCount, 'entry is not of its stated size')
    const slot = node.append(id, fields)
    if (flags & EntryFlag.deleted) node.markDeleted(slot)
  }
  expect(node.slots.length > 0, 'node is empty')
  expect(node.liveCount === liveCount && node.deletedCount === deletedCount, 'node is not of its stated length')
  return node
}

const readId = (reader: RdbReader): StreamId => ({
  ms: toUint64(reader.exactLength()),
  seq: toUint64(reader.exactLength()),
})
const readRawId = (reader: RdbReader): StreamId => idFromBytes(reader.bytes(ID_BYTES))
const readCounter = (reader: RdbReader): Int64 => narrow(BigInt.asIntN(64, BigInt(reader.exactLength())))!
const readTime = (reader: RdbReader): number => Number(reader.bytes(8).readBigInt64LE())

function readGroup(reader: RdbReader, stream: StreamValue, layout: StreamLayout): ConsumerGroup {
  const name = reader.string()
  const position = readId(reader)
  const entriesRead = layout >= 2 ? readCounter(reader) : entriesAddedUpTo(stream, position)
  const group = new ConsumerGroup(name, position, entriesRead === -1 ? undefined : entriesRead)

  const unowned = new Map<string, { deliveredAt: number; deliveryCount: Int64 }>()
  for (let left = reader.length(); left > 0; left--) {
    const id = formatId(readRawId(reader))
    expect(!unowned.has(id), 'group lists a pending entry twice')
    unowned.set(id, { deliveredAt: readTime(reader), deliveryCount: readCounter(reader) })
  }
  for (let consumersLeft = reader.length(); consumersLeft > 0; consumersLeft--) {
    const consumerName = reader.string()
    expect(!group.consumers.has(consumerName), 'group lists a consumer twice')
    const seenAt = readTime(reader)
    const consumer = group.addConsumer(consumerName, seenAt, layout >= 3 ? readTime(reader) : seenAt)
    for (let left = reader.length(); left > 0; left--) {
      const id = readRawId(reader)
      const delivery = unowned.get(formatId(id))
      expect(delivery, 'consumer has a pending entry that is not its own')
      unowned.delete(formatId(id))
      group.assign(id, consumer, delivery.deliveredAt, delivery.deliveryCount)
    }
  }
  expect(unowned.size === 0, 'group has a pending entry without a consumer')
  return group
}

function readProducers(reader: RdbReader): Idempotency {
  const idempotency = new Idempotency(reader.length(), reader.length())
  expect(idempotency.seconds > 0 && idempotency.maxSize > 0, 'has no room to remember its producers')
  for (let producersLeft = reader.length(); producersLeft > 0; producersLeft--) {
    const name = reader.string()
    expect(!idempotency.producers.has(name), 'lists a producer twice')
    const messages = new Map<string, Remembered>()
    for (let left = reader.length(); left > 0; left--) {
      messages.set(reader.string(), { id: readId(reader), recordedAt: 0 })
    }
    idempotency.producers.set(name, messages)
  }
  idempotency.added = readCounter(reader)
  idempotency.duplicates = readCounter(reader)
  return idempotency
}

/** Every loop consumes input, so a false count ends in CorruptData. */
function readStream(reader: RdbReader, limits: EncodingLimits, layout: StreamLayout): StreamValue {
  const stream = new StreamValue(limits)
  for (let left = reader.length(); left > 0; left--) {
    const [previous, node] = [stream.nodes.last, readNode(reader)]
    expect(!previous || compareIds(node.id, previous.lastId) > 0, 'has nodes out of order')
    stream.appendNode(node)
  }
  expect(reader.length() === stream.size, 'is not of its stated length')
  const lastId = readId(reader)
  expect(compareIds(lastId, stream.lastEntry?.id ?? MIN_ID) >= 0, 'has entries beyond its last id')
  stream.setLastId(lastId)
  stream.firstId = stream.firstEntry?.id ?? MIN_ID
  stream.entriesAdded = stream.size
  if (layout >= 2) {
    const firstId = readId(reader)
    expect(stream.size === 0 || compareIds(firstId, stream.firstId) === 0, 'does not start at its stated id')
    stream.maxDeletedId = readId(reader)
    stream.entriesAdded = readCounter(reader)
  }
  for (let left = reader.length(); left > 0; left--) {
    const group = readGroup(reader, stream, layout)
    expect(!stream.groups.has(group.name), 'lists a group twice')
    stream.addGroup(group)
  }
  if (layout >= 4) {
    expect(stream.idempotency, 'has idempotent producers, which this version lacks')
    stream.idempotency = readProducers(reader)
  }
  return stream
}

export const streamCodec: Codec<StreamValue> = {
  readers: {
    [RdbType.streamWithoutCounters]: (reader, limits) => readStream(reader, limits, 1),
    [RdbType.streamWithoutActiveTimes]: (reader, limits) => readStream(reader, limits, 2),
    [RdbType.stream]: (reader, limits) => readStream(reader, limits, 3),
    [RdbType.streamWithProducers]: (reader, limits) => readStream(reader, limits, 4),
  },
  typeOf: (_, format) => TYPE_OF_LAYOUT[layoutIn(format)],
  write: writeStream,
}
