import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const scriptingTraits = {
  /** `redis.call` raises a string, and an uncaught error is "Error running script", whatever its own code. */
  scriptErrorsAreStrings: before('7.0'),
  /** A script is the body of a function, so it has no shebang and no `...`. */
  scriptIsFunctionBody: before('7.0'),
  /** Scripts can change globals and libraries. Only creating a global, or reading a missing one, is an error. */
  scriptGlobalsAreWritable: before('7.0'),
  /** Scripts have no `redis.REDIS_VERSION` or `redis.acl_check_cmd`, and no big numbers or verbatim strings. */
  scriptApiIsSmaller: before('7.0'),
  /** A script may be replicated as its text, so `math.random` starts afresh in each, and `replicate_commands` can fail. */
  scriptsAreRepeatable: before('7.0'),
  /** SCRIPT FLUSH takes no SYNC or ASYNC. */
  scriptFlushLacksMode: before('6.2'),
  /** The older texts for misuse of `redis.log` and `redis.set_repl`. */
  scriptsHaveOlderWording: before('7.2'),
  /** A script cannot give BLOCK to XREAD or XREADGROUP. */
  scriptsCannotReadBlocking: before('7.2'),
  /** Scripts have no `os`. */
  scriptsLackOs: before('7.2'),
  /** The scripts of EVAL are never evicted. */
  keepsEveryScript: before('7.2'),
  /** `redis.acl_check_cmd` takes a command with any number of arguments. */
  aclCheckIgnoresArity: ['7.0', '7.2', ...VALKEY],
  /** It has `cjson.decode_array_with_array_mt`, by which an empty array stays an array. */
  cjsonMarksArrays: ['8.6'],
  /** Lua is one engine among others: its name is looked up in any case, and the server checks the functions that it registers. */
  hasScriptingEngines: VALKEY,
  /** Lua hashes strings with MurmurHash3, which changes the order of `pairs` and `cjson.encode`. */
  luaHashesWithMurmur: VALKEY,
  /** Lua is a module: its errors do not name the script, and a bad subcommand gets the error that a client would. */
  luaIsModule: ['valkey-9.1'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof scriptingTraits> {}
}
