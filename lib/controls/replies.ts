// Replies as JavaScript values, and back.
import { types } from 'node:util'
import { toBytes, toText } from '../protocol/bytes'
import { type DoubleFormat, formatDouble } from '../protocol/double-text'
import { boolean, CommandError, double, inPairs, isArrayReply, map, OK, type Reply, set } from '../protocol/reply'
import { narrow } from '../structures/numbers'
import { isPlainObject } from './checks'
import { scalarToBytes } from './text'

/** Named as ioredis names the errors that a server sends. */
class ReplyError extends Error {
  override name = 'ReplyError'
}

function convert(reply: Reply, decode: (bytes: string) => unknown, format: DoubleFormat): unknown {
  if (typeof reply === 'string') return decode(reply)
  if (typeof reply === 'bigint') return narrow(reply) ?? reply
  if (typeof reply === 'number' || reply === null) return reply
  if (isArrayReply(reply)) return Array.from(reply, (item) => convert(item, decode, format))
  switch (reply.kind) {
    case 'error':
      return new ReplyError(toText(reply.message))
    case 'null-array':
      return null
    case 'boolean':
      return Number(reply.value)
    case 'double':
      return decode(reply.text ?? format(reply.value))
    case 'attribute':
      return convert(reply.reply, decode, format)
    case 'keyed':
      return convert(inPairs(reply.items), decode, format)
    default:
      return 'text' in reply ? decode(reply.text) : convert(reply.items, decode, format)
  }
}

/** A reply as a RESP2 client reads it, though an integer past 2^53 is a bigint. Throws if it is an error. @internal */
export function fromReply(reply: Reply, decode: (bytes: string) => unknown, format = formatDouble): unknown {
  const value = convert(reply, decode, format)
  if (value instanceof ReplyError) throw value
  return value
}

/** An error that has no code of its own, such as WRONGTYPE, gets ERR. @internal */
export function fromError({ message }: Error): CommandError {
  return new CommandError(toBytes(/^[A-Z]{2,} /.test(message) ? message : `ERR ${message}`))
}

/** @internal */
export function toReply(value: unknown): Reply {
  if (value === undefined || value === null) return null
  if (value === 'OK') return OK
  if (typeof value === 'boolean') return boolean(value)
  if (typeof value === 'bigint') return narrow(value) ?? String(value)
  if (typeof value === 'number') return Number.isSafeInteger(value) ? value + 0 : double(value)
  if (Array.isArray(value)) return Array.from(value, toReply)
  if (types.isSet(value)) return set(Array.from(value, toReply))
  if (types.isNativeError(value)) return fromError(value)
  if (types.isMap(value) || isPlainObject(value)) {
    return map((types.isMap(value) ? [...value] : Object.entries(value)).flat().map(toReply))
  }
  return scalarToBytes("a command's result, which cannot be a promise,", value)
}
