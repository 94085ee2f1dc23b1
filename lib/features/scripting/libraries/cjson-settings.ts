import { beforeNul } from '../../../protocol/bytes'
import type { BuiltinCall } from '../lua/frames'
import type { Builtin, LuaValue } from '../lua/values'
import { builtins } from './library'

const INT_MAX = 2 ** 31 - 1

/** The field of a metatable which says that its table is an array, even when it is empty. */
export const ARRAY_MARK = '__is_cjson_array'

/** The settings of one cjson table. They outlast the script that changes them. */
export class JsonSettings {
  convertsSparseArrays = false
  sparseRatio = 2
  sparseSafeLength = 10
  encodeMaxDepth = 1000
  decodeMaxDepth = 1000
  numberPrecision = 14
  /** Scripts can set and read this, but it changes no result. */
  keepsBuffer = true
  encodesInvalidNumbers: boolean | 'null' = false
  decodesInvalidNumbers = true
  marksDecodedArrays = false

  constructor(readonly knowsArrayMark: boolean) {}
}

function readInteger(call: BuiltinCall, n: number, current: number, min: number, max = INT_MAX): number {
  const value = call.int(n, current)
  // Redis blames the first argument, whichever is wrong.
  if (value < min || value > max) throw call.badArgument(1, `expected integer between ${min} and ${max}`)
  return value
}

function readSwitch<T>(call: BuiltinCall, current: T): T | boolean {
  const value = call.at(1)
  if (value === undefined) return current
  if (typeof value === 'boolean') return value
  const word = beforeNul(call.string(1))
  if (word !== 'on' && word !== 'off') throw call.badArgument(1, `invalid option '${word}'`)
  return word === 'on'
}

function taking(count: number, run: (call: BuiltinCall) => LuaValue | LuaValue[]): typeof run {
  return (call) => {
    if (call.args.length > count) throw call.badArgument(count + 1, 'found too many arguments')
    return run(call)
  }
}

/** Each function changes the settings for which it is given a value, and returns them as they then are. */
export function settingFunctions(settings: JsonSettings): Record<string, Builtin> {
  const integer = (
    name: 'encodeMaxDepth' | 'decodeMaxDepth' | 'numberPrecision',
    max?: number,
  ): ReturnType<typeof taking> => taking(1, (call) => (settings[name] = readInteger(call, 1, settings[name], 1, max)))
  const toggle = (name: 'keepsBuffer' | 'decodesInvalidNumbers' | 'marksDecodedArrays'): ReturnType<typeof taking> =>
    taking(1, (call) => (settings[name] = readSwitch(call, settings[name])))

  return builtins({
    encode_sparse_array: taking(3, (call) => [
      (settings.convertsSparseArrays = readSwitch(call, settings.convertsSparseArrays)),
      (settings.sparseRatio = readInteger(call, 2, settings.sparseRatio, 0)),
      (settings.sparseSafeLength = readInteger(call, 3, settings.sparseSafeLength, 0)),
    ]),
    encode_max_depth: integer('encodeMaxDepth'),
    decode_max_depth: integer('decodeMaxDepth'),
    encode_number_precision: integer('numberPrecision', 14),
    ...(settings.knowsArrayMark && { decode_array_with_array_mt: toggle('marksDecodedArrays') }),
    encode_keep_buffer: toggle('keepsBuffer'),
    encode_invalid_numbers: taking(1, (call) => {
      settings.encodesInvalidNumbers = call.at(1) === 'null' ? 'null' : readSwitch(call, settings.encodesInvalidNumbers)
      return settings.encodesInvalidNumbers
    }),
    decode_invalid_numbers: toggle('decodesInvalidNumbers'),
  })
}
