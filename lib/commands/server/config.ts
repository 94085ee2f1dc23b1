import type { Handlers } from '../../engine/command'
import { PARAMETER_NAMES, parameterOf } from '../../engine/config/config'
import { InvalidValue } from '../../engine/config/parameter'
import type { ParameterName } from '../../engine/config/parameters'
import { error, syntaxError } from '../../engine/errors'
import { beforeNul } from '../../protocol/bytes'
import { type CommandError, inPairs, map, OK } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'

const setFailed = (name: string, reason: string): CommandError =>
  error(`CONFIG SET failed (possibly related to argument '${name}') - ${reason}`)

/** Checks the names that CONFIG SET was given, and returns the parameter that each means. */
function settable(givenNames: string[]): ParameterName[] {
  const seen = new Set<string>()
  return givenNames.map((given) => {
    const name = PARAMETER_NAMES.get(given.toLowerCase())
    if (!name) throw error(`Unknown option or number of arguments for CONFIG SET - '${beforeNul(given)}'`)
    if (parameterOf(name).immutable) throw setFailed(given, "can't set immutable config")
    if (seen.has(given.toLowerCase())) throw setFailed(given, 'duplicate parameter')
    seen.add(given.toLowerCase())
    return name
  })
}

export const configHandlers: Handlers = {
  'config|get'(call) {
    const found = new Map<string, string>()
    for (const pattern of call.rest()) {
      const isGlob = /[*?[]/.test(pattern)
      for (const [key, name] of PARAMETER_NAMES) {
        const matches = isGlob ? matchesGlob(pattern.toLowerCase(), key) : pattern.toLowerCase() === key
        if (matches) found.set(isGlob ? key : pattern, call.engine.config.format(name))
      }
    }
    return map([...found].flat())
  },

  'config|set'(call) {
    if (call.remaining % 2 !== 0) throw syntaxError()
    const pairs = inPairs(call.rest())
    const changes = settable(pairs.map(([given]) => given)).map((name, i) => {
      const [given, text] = pairs[i]
      try {
        return [name, parameterOf(name).parse(text)] as const
      } catch (thrown) {
        throw thrown instanceof InvalidValue ? setFailed(given.toLowerCase(), thrown.message) : thrown
      }
    })
    call.engine.config.assign(Object.fromEntries(changes))
    call.engine.memory.enforceLimit()
    return OK
  },

  'config|resetstat'({ engine }) {
    engine.resetStatistics()
    return OK
  },
}
