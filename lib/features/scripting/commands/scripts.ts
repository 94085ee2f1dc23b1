import type { Outcome } from '../../../engine/clients/call'
import { error, subcommandSyntaxError, unsupported } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { CommandError, OK } from '../../../protocol/reply'
import type { Needs } from '../needs'
import { scriptingOf } from '../scripting'
import { worded } from '../wording'
import { readInvocation } from './invocation'

const HASH_LENGTH = 40

const noScript = ({ engine }: Call<Needs>): CommandError =>
  new CommandError(worded(engine.traits, 'NOSCRIPT No matching script. Please use EVAL.'))

const peerOf = ({ client }: Call<Needs>): object | undefined => client.connection?.peer

function evaluate(call: Call<Needs>): Outcome {
  const scripting = scriptingOf(call.engine)
  const text = call.next()
  const invocation = readInvocation(call)
  return scripting.run(
    call,
    scripting.scripts.add(text, !call.engine.traits.keepsEveryScript, peerOf(call)),
    invocation,
  )
}

function evaluateByHash(call: Call<Needs>): Outcome {
  const scripting = scriptingOf(call.engine)
  const hash = call.keyword()
  if (hash.length !== HASH_LENGTH) throw noScript(call)
  const invocation = readInvocation(call)
  const script = scripting.scripts.use(hash, peerOf(call))
  if (!script) throw noScript(call)
  return scripting.run(call, script, invocation)
}

export const scriptHandlers: Handlers<Needs> = {
  eval: evaluate,
  eval_ro: evaluate,
  evalsha: evaluateByHash,
  evalsha_ro: evaluateByHash,

  'script|load': (call) => scriptingOf(call.engine).scripts.add(call.next(), false, peerOf(call)).name,

  'script|exists'(call) {
    const { scripts } = scriptingOf(call.engine).scripts
    return call.rest().map((hash) => Number(scripts.has(hash.toLowerCase())))
  },

  'script|show'(call) {
    const stored = scriptingOf(call.engine).scripts.scripts.get(call.keyword())
    if (!stored) throw noScript(call)
    return stored.script.text
  },

  'script|flush'(call) {
    if (call.hasMore && call.engine.traits.scriptFlushLacksMode) throw subcommandSyntaxError(call.argv)
    if (call.remaining > 1 || (call.hasMore && !['sync', 'async'].includes(call.keyword()))) {
      throw error('SCRIPT FLUSH only support SYNC|ASYNC option')
    }
    scriptingOf(call.engine).flushScripts()
    return OK
  },

  'script|kill'({ engine }) {
    scriptingOf(engine).kill('SCRIPT')
    return OK
  },

  'script|debug'(call) {
    const mode = call.keyword()
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const language = call.hasMore ? call.next() : 'lua'
    if (language.toLowerCase() !== 'lua')
      throw error(`No scripting engine found with name '${language}' to enable debug`)
    if (mode === 'yes' || mode === 'sync') throw unsupported('the Lua debugger')
    if (mode !== 'no') throw error(worded(call.engine.traits, 'Use SCRIPT DEBUG YES/SYNC/NO'))
    return OK
  },
}
