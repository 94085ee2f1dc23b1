import { realMilliseconds } from '../../../runtime/real-time'
import { LuaTable } from '../lua/table'
import { builtins } from './library'

/** Redis keeps only `os.clock`. It counts elapsed seconds here, to the microsecond, where Redis counts processor time. */
export function osLibrary(): LuaTable {
  return LuaTable.from(builtins({ clock: () => Math.round(realMilliseconds() * 1000) / 1e6 }))
}
