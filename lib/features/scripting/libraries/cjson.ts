import type { Traits } from '../../../engine/traits'
import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { Builtin, NULL_USERDATA } from '../lua/values'
import { JsonReader } from './cjson-decode'
import { encodeJson } from './cjson-encode'
import { JsonSettings, settingFunctions } from './cjson-settings'

function requireOneArgument(call: BuiltinCall): void {
  if (call.args.length !== 1) throw call.badArgument(1, 'expected 1 argument')
}

/** A cjson table with settings of its own. */
export function cjsonLibrary(traits: Traits): LuaTable {
  const settings = new JsonSettings(traits.cjsonMarksArrays === true)
  return LuaTable.from({
    encode: new Builtin((call) => {
      requireOneArgument(call)
      return encodeJson(call, settings, call.at(1))
    }),
    decode: new Builtin((call) => {
      requireOneArgument(call)
      return new JsonReader(call, settings, call.string(1)).read()
    }),
    ...settingFunctions(settings),
    new: new Builtin(() => cjsonLibrary(traits)),
    null: NULL_USERDATA,
    _NAME: 'cjson',
    _VERSION: '2.1.0',
  })
}
