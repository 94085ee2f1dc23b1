import { isEnabledFor } from '../../engine/clients/local-access'
import { RefusedChange } from '../../engine/config/config'
import type { ParameterName } from '../../engine/config/parameters'
import { error, subcommandSyntaxError, syntaxError, unsupported } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { inPairs, map, OK } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'
import { invalidArgument, setFailed } from './config-errors'

type Needs = 'host' | 'memory' | 'resetStatistics'

/** Checks the names that CONFIG SET was given, and returns the parameter that each means. */
function settable({ client, engine }: Call<Needs>, givenNames: string[]): ParameterName[] {
  const { parameters } = engine.config
  const seen = new Set<string>()
  return givenNames.map((given) => {
    const name = parameters.names.get(given.toLowerCase())
    if (engine.traits.configTakesOneParameter && (!name || parameters.get(name).immutable)) {
      throw error(`Unsupported CONFIG parameter: ${beforeNul(given)}`)
    }
    if (!name) throw error(`Unknown option or number of arguments for CONFIG SET - '${beforeNul(given)}'`)
    if (parameters.get(name).immutable) throw setFailed(given, "can't set immutable config")
    if (parameters.get(name).protected && !isEnabledFor(client, engine.config.values['enable-protected-configs'])) {
      throw setFailed(given, "can't set protected config")
    }
    if (seen.has(given.toLowerCase())) throw setFailed(given, 'duplicate parameter')
    seen.add(given.toLowerCase())
    return name
  })
}

function redactSecrets(call: Call<Needs>): void {
  const { parameters } = call.engine.config
  for (let i = call.command.nameWords; i < call.argv.length; i += 2) {
    const name = parameters.names.get(call.argv[i].toLowerCase())
    if (name && parameters.get(name).secret) call.redact(i + 1, i + 2)
  }
}

export const configHandlers: Handlers<Needs> = {
  'config|get'(call) {
    const { parameters } = call.engine.config
    const { configTakesOneParameter } = call.engine.traits
    if (configTakesOneParameter && call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const found = new Map<string, [shownName: string, value: string]>()
    for (const pattern of call.rest()) {
      const lowered = pattern.toLowerCase()
      const isGlob = configTakesOneParameter || /[*?[]/.test(pattern)
      for (const [key, name] of parameters.names) {
        const matches = isGlob ? !parameters.get(name).hidden && matchesGlob(lowered, key) : lowered === key
        if (matches && !found.has(key)) found.set(key, [isGlob ? key : pattern, call.engine.config.format(name)])
      }
    }
    return map([...found.values()].flat())
  },

  'config|set'(call) {
    const { configTakesOneParameter } = call.engine.traits
    if (configTakesOneParameter && call.remaining !== 2) throw subcommandSyntaxError(call.argv)
    if (call.remaining % 2 !== 0) throw syntaxError()
    redactSecrets(call)
    const pairs = inPairs(call.rest())
    const givenNames = pairs.map(([given]) => given)
    const names = settable(call, givenNames)
    try {
      call.engine.config.set(names.map((name, i) => [name, pairs[i][1]]))
    } catch (thrown) {
      if (!(thrown instanceof RefusedChange)) throw thrown
      if (configTakesOneParameter) throw invalidArgument(...pairs[0], thrown.message)
      throw setFailed(givenNames[names.indexOf(thrown.parameter)].toLowerCase(), thrown.message)
    }
    call.engine.memory.enforceLimit()
    return OK
  },

  'config|rewrite'({ engine }) {
    if (engine.host.configFile) throw unsupported('CONFIG REWRITE')
    throw error('The server is running without a config file')
  },

  'config|resetstat'({ engine }) {
    engine.resetStatistics()
    return OK
  },
}
