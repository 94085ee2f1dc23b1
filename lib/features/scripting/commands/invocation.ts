import { Flag } from '../../../engine/commands/command'
import { error } from '../../../engine/errors'
import type { Call } from '../../../engine/handlers'
import type { Needs } from '../needs'
import type { Invocation } from '../scripting'

/** Reads `numkeys key... arg...`. */
export function readInvocation(call: Call<Needs>, badCountMessage?: string): Invocation {
  const count = call.integer(badCountMessage)
  if (count > call.remaining) throw error("Number of keys can't be greater than number of args")
  if (count < 0) throw error("Number of keys can't be negative")
  return { keys: call.take(count), args: call.rest(), isReadOnly: call.command.has(Flag.readonly) }
}
