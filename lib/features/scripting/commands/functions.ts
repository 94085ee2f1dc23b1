import type { Outcome } from '../../../engine/clients/call'
import { error, subcommandSyntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { beforeNul } from '../../../protocol/bytes'
import { CommandError, OK, record, type Reply, set, status } from '../../../protocol/reply'
import { realMilliseconds } from '../../../runtime/real-time'
import { matchesGlob } from '../../../structures/glob'
import { SCRIPT_FLAGS } from '../flags'
import type { FunctionStore } from '../function-store'
import { type Library, readMetadata } from '../library-loader'
import type { Needs } from '../needs'
import { busyMessage } from '../script-run'
import { scriptingOf } from '../scripting'
import { readInvocation } from './invocation'

const payloads = (): typeof import('./payloads') => require('./payloads') as typeof import('./payloads')

const storeOf = ({ engine }: Call<Needs>): FunctionStore => scriptingOf(engine).functions

/** Libraries are saved and replicated like data. */
function changed({ engine }: Call<Needs>, reply: Reply = OK): Reply {
  engine.changes++
  return reply
}

function fcall(call: Call<Needs>): Outcome {
  const target = storeOf(call).find(call.next())
  if (!target) throw error('Function not found')
  return scriptingOf(call.engine).run(call, target, readInvocation(call, 'Bad number of keys provided'))
}

function describeLibrary({ name, code, functions }: Library, withCode: boolean): Reply {
  return record({
    library_name: name,
    engine: 'LUA',
    functions: functions.map((each) =>
      record({
        name: each.name,
        description: each.description ?? null,
        flags: set(SCRIPT_FLAGS.filter((flag) => each.flags.has(flag)).map(status)),
      }),
    ),
    ...(withCode && { library_code: code }),
  })
}

export const functionHandlers: Handlers<Needs> = {
  fcall,
  fcall_ro: fcall,

  'function|load'(call) {
    let replaces = false
    for (; call.remaining > 1; replaces = true) {
      if (!call.accept('replace')) throw error(`Unknown option given: ${beforeNul(call.next())}`)
    }
    const code = call.next()
    storeOf(call).load([code], replaces ? 'replace' : 'append', (name) => `Library '${name}' already exists`)
    return changed(call, readMetadata(code).name)
  },

  'function|delete'(call) {
    if (!storeOf(call).delete(call.next())) throw error('Library not found')
    return changed(call)
  },

  'function|flush'(call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    if (call.hasMore && !['sync', 'async'].includes(call.keyword())) {
      throw error('FUNCTION FLUSH only supports SYNC|ASYNC option')
    }
    storeOf(call).load([], 'flush')
    return changed(call)
  },

  'function|list'(call) {
    let withCode = false
    let pattern: string | undefined
    while (call.hasMore) {
      if (!withCode && call.accept('withcode')) withCode = true
      else if (pattern !== undefined || !call.accept('libraryname'))
        throw error(`Unknown argument ${beforeNul(call.next())}`)
      else if (call.hasMore) pattern = call.keyword()
      else throw error('library name argument was not given')
    }
    return [...storeOf(call).libraries.values()]
      .filter(({ name }) => matchesGlob(pattern ?? '*', name.toLowerCase()))
      .map((library) => describeLibrary(library, withCode))
  },

  'function|dump': (call) => payloads().writeSources(storeOf(call).sources, call.engine.traits),

  'function|restore'(call) {
    if (call.remaining > 2) throw subcommandSyntaxError(call.argv)
    const payload = call.next()
    const policy = call.hasMore ? call.keyword() : 'append'
    if (policy !== 'append' && policy !== 'replace' && policy !== 'flush') {
      throw error('Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE.')
    }
    storeOf(call).load(payloads().readSources(payload, call.engine.traits), policy)
    return changed(call)
  },

  'function|kill'({ engine }) {
    scriptingOf(engine).kill('FUNCTION')
    return OK
  },

  'function|stats'({ engine }) {
    const { running, functions } = scriptingOf(engine)
    if (running?.program.kind === 'SCRIPT') throw new CommandError(busyMessage('SCRIPT', engine.traits))
    return record({
      running_script: running
        ? record({
            name: running.program.name,
            command: running.call.argv,
            duration_ms: Math.floor(realMilliseconds() - running.startedAt),
          })
        : null,
      engines: record({
        LUA: record({ libraries_count: functions.libraries.size, functions_count: functions.functionCount }),
      }),
    })
  },
}
