import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { TextBuilder } from '../lua/text'
import type { LuaValue } from '../lua/values'
import { MessagePackReader } from './cmsgpack-decode'
import { writeMessagePack } from './cmsgpack-encode'
import { builtins, MAX_STACK_VALUES } from './library'

function pack(call: BuiltinCall): string {
  if (call.args.length === 0) throw call.badArgument(0, 'MessagePack pack needs input.')
  if (2 * call.args.length > MAX_STACK_VALUES) throw call.badArgument(0, 'Too many arguments for MessagePack pack.')
  const packed = new TextBuilder()
  for (const value of call.args) writeMessagePack(packed, value)
  return packed.finish()
}

/** Up to `limit` values, after the offset to go on from (-1 at the end). With both zero: every value, and no offset. */
function unpack(call: BuiltinCall, limit: number, offset: number, heldValues: number): LuaValue[] {
  const data = call.string(1)
  // Redis's message has the length in place of the limit.
  if (offset < 0 || limit < 0) {
    throw call.error(`Invalid request to unpack with offset of ${offset} and limit of ${data.length}.`)
  }
  if (offset > data.length) throw call.error(`Start offset ${offset} greater than input length ${data.length}.`)
  const readsAll = limit === 0 && offset === 0
  const reader = new MessagePackReader(call, data, offset)
  const values: LuaValue[] = []
  while (reader.at < data.length && (readsAll || values.length < limit)) {
    values.push(reader.read(heldValues + values.length))
  }
  return readsAll ? values : [reader.at === data.length ? -1 : reader.at, ...values]
}

export function cmsgpackLibrary(): LuaTable {
  return LuaTable.from({
    ...builtins({
      pack,
      unpack: (call) => unpack(call, 0, 0, call.args.length),
      unpack_one: (call) => unpack(call, 1, call.int(2, 0), 1),
      unpack_limit: (call) => unpack(call, call.int(2), call.int(3, 0), 1),
    }),
    _NAME: 'cmsgpack',
    _VERSION: 'lua-cmsgpack 0.4.0',
    _COPYRIGHT: 'Copyright (C) 2012, Salvatore Sanfilippo',
    _DESCRIPTION: 'MessagePack C implementation for Lua',
  })
}
