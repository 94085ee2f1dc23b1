import { inspect } from 'node:util'
import type { Scope } from '../clients/ioredis/scope'
import { wrongArgument } from '../controls/checks'
import type { Dropped, HistoryEntry, PublishedMessage } from '../controls/history'
import { asArguments, asItem, ttlTest, valueTest } from './expected'
import { fullKey, scopeOf, unprefixedArguments } from './subject'

/** What a runner gives a matcher as `this`. */
interface Context {
  isNot?: boolean
  equals(a: unknown, b: unknown, testers?: unknown[]): boolean
  utils: { iterableEquality?: unknown; printExpected(value: unknown): string }
}

interface Verdict {
  pass: boolean
  message(): string
}

const MAX_LISTED = 10

const show = (value: unknown): string => inspect(value, { depth: 4, maxStringLength: 1000, breakLength: Infinity })
const showCommand = ({ command, args, db }: HistoryEntry): string => `${command} ${show(args)} in database ${db}`
const showMessage = ({ channel, message }: PublishedMessage): string => `${show(channel)}: ${show(message)}`

function listLatest<T>(what: string, items: readonly T[], describe: (item: T) => string): string {
  if (items.length === 0) return `no ${what}`
  const heading = items.length > MAX_LISTED ? `${items.length} ${what}, ending with` : `these ${what}`
  return [`${heading}:`, ...items.slice(-MAX_LISTED).map(describe)].join('\n  ')
}

function missingKey({ server, db = 0 }: Scope, key: string | Buffer): string {
  return `no key ${show(key)} in database ${db}, which has ${listLatest('keys', Object.keys(server.dump({ db })), show)}`
}

/** The tester makes the runner compare what Sets and Maps hold. Bun has none, and does that unasked. */
function isEqual(context: Context, actual: unknown, expected: unknown): boolean {
  const { iterableEquality } = context.utils
  return context.equals(actual, expected, iterableEquality ? [iterableEquality] : [])
}

function verdict(context: Context, name: string, args: unknown[], pass: boolean, found: () => string): Verdict {
  const call = (): string => `${name}(${args.map((arg) => context.utils.printExpected(arg)).join(', ')})`
  return { pass, message: () => `expect(redis).${context.isNot ? 'not.' : ''}${call()}\n\nFound ${found()}` }
}

/** Finding nothing in a history that has dropped entries proves nothing, either way. */
function requireWholeHistory({ server }: Scope, kind: keyof Dropped): void {
  const dropped = server.droppedHistory()[kind]
  if (dropped === 0) return
  throw new Error(
    `ioredis-double cannot know: no match is in the history, but it has dropped its oldest ${dropped} ${kind}. ` +
      'Call server.clearHistory() before the part that you check, or give the server a higher historyLimit.',
  )
}

/** See `RedisMatchers`. An argument that is `undefined` is refused, and is not taken for one left out. */
export const matchers = {
  toHaveRedisValue(this: Context, subject: unknown, ...args: unknown[]): Verdict {
    const scope = scopeOf(subject)
    const key = fullKey(scope, args[0])
    const isExpected = args.length > 1 ? valueTest(args[1], (a, b) => isEqual(this, a, b)) : undefined
    const found = scope.server.inspect(key, { db: scope.db })
    const pass = found !== undefined && (isExpected === undefined || isExpected(found.value))
    return verdict(this, 'toHaveRedisValue', args, pass, () =>
      found ? `${show(key)} with the value ${show(found.value)}` : missingKey(scope, key),
    )
  },

  toHaveRedisTtl(this: Context, subject: unknown, ...args: unknown[]): Verdict {
    const scope = scopeOf(subject)
    const key = fullKey(scope, args[0])
    const isExpected = ttlTest(args.length > 1 ? args[1] : {}, (actual, expected) => isEqual(this, actual, expected))
    const found = scope.server.inspect(key, { db: scope.db })
    const seconds = found?.ttl === undefined ? null : Math.round(found.ttl / 1000)
    return verdict(this, 'toHaveRedisTtl', args, found !== undefined && isExpected(seconds), () => {
      if (!found) return missingKey(scope, key)
      return `${show(key)} with ${seconds === null ? 'no TTL' : `a TTL of ${seconds} s (${found.ttl} ms)`}`
    })
  },

  toHaveReceivedRedisCommand(this: Context, subject: unknown, ...args: unknown[]): Verdict {
    const scope = scopeOf(subject)
    const [command] = args
    if (typeof command !== 'string') throw wrongArgument('the expected command', 'a name or a glob', command)
    const expected = args.length > 1 ? asArguments(args[1]) : undefined
    const matching = scope.server.history({ command, db: scope.db }).filter((entry) => {
      const given = unprefixedArguments(scope, entry)
      return given !== undefined && (expected === undefined || isEqual(this, given, expected))
    })
    if (matching.length === 0) requireWholeHistory(scope, 'commands')
    return verdict(this, 'toHaveReceivedRedisCommand', args, matching.length > 0, () => {
      const closest = [matching, scope.server.history({ command })].find((entries) => entries.length > 0)
      return listLatest('commands', closest ?? scope.server.history(), showCommand)
    })
  },

  toHavePublishedRedisMessage(this: Context, subject: unknown, ...args: unknown[]): Verdict {
    const scope = scopeOf(subject)
    const all = scope.server.messages()
    const channel = asItem('the expected channel', args[0])
    const message = args.length > 1 ? asItem('the expected message', args[1]) : undefined
    const onChannel = all.filter((each) => isEqual(this, each.channel, channel))
    const matching = onChannel.filter((each) => message === undefined || isEqual(this, each.message, message))
    if (matching.length === 0) requireWholeHistory(scope, 'messages')
    return verdict(this, 'toHavePublishedRedisMessage', args, matching.length > 0, () =>
      listLatest('messages', [matching, onChannel].find((messages) => messages.length > 0) ?? all, showMessage),
    )
  },
}
