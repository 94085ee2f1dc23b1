import { isArrayReply, type Reply } from '../../protocol/reply'
import { type Command, Flag } from '../commands/command'
import { heapExhausted } from '../errors'
import { hasRoomToWork, heapLimit, MEGABYTE } from '../heap'
import type { Transport } from './connection'

/** What a client in this process needs for one part of a reply, which it holds as a Buffer and then as a string. */
const DECODED_BYTES = 160

function sizeOf(reply: Reply, bytesEach: number): number {
  if (typeof reply === 'string') return bytesEach + reply.length
  if (typeof reply !== 'object' || reply === null) return bytesEach
  if (!isArrayReply(reply)) {
    return 'items' in reply
      ? sizeOf(reply.items, bytesEach)
      : sizeOf('text' in reply ? (reply.text ?? null) : null, bytesEach)
  }
  let bytes = bytesEach
  for (let i = 0; i < reply.length; i++) {
    const item = reply[i]
    bytes += typeof item === 'string' ? bytesEach + item.length : sizeOf(item, bytesEach)
  }
  return bytes
}

/**
 * The reply, or an error if it is a list too large to send: one value, repeated, can make it any size. It is encoded
 * outside the heap, but a client in this process decodes it inside. A write's reply always goes: it may hold the only
 * copy of what was removed.
 */
export function sendable(reply: Reply, command: Command | undefined, { isInProcess }: Transport): Reply {
  if (typeof reply !== 'object' || reply === null || command?.has(Flag.write)) return reply
  const bytes = sizeOf(reply, isInProcess ? DECODED_BYTES : 0)
  if (bytes < MEGABYTE) return reply
  return (isInProcess ? hasRoomToWork(bytes) : bytes <= heapLimit()) ? reply : heapExhausted()
}
