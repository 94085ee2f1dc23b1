import { SUBSCRIPTION_KINDS, type Subscriptions } from '../clients/subscriptions'
import { type Command, Flag } from '../commands/command'
import { keyPositions } from '../commands/key-positions'
import { type Place, refusedDatabase } from './databases'
import { Access, type Selector } from './selector'
import type { User } from './user'

export interface Denial {
  readonly reason: 'command' | 'key' | 'channel' | 'database'
  /** The name of the command, key, channel or database. */
  readonly object: string
  /** Its place in `argv`. */
  readonly index: number
}

/** The commands that need a channel's permission. Leaving a channel needs none. */
const CHANNEL_USES = new Map([
  ['publish', { count: 1, isPattern: false }],
  ['spublish', { count: 1, isPattern: false }],
  ['subscribe', { count: Infinity, isPattern: false }],
  ['ssubscribe', { count: Infinity, isPattern: false }],
  ['psubscribe', { count: Infinity, isPattern: true }],
])

const WRITES = ['insert', 'update', 'delete']

const accessFor = (flags: readonly string[]): number =>
  (flags.includes('access') ? Access.read : 0) | (flags.some((flag) => WRITES.includes(flag)) ? Access.write : 0)

/** Before Redis 7, HELLO needs no password but does need a permission. */
const needsNoPermission = (command: Command): boolean =>
  command.has(Flag.no_auth) && !(command.name === 'hello' && command.extras.hasLooseSubcommands)

function selectorDenial(
  selector: Selector,
  command: Command,
  argv: readonly string[],
  place: Place,
): Denial | undefined {
  const refused = selector.databases === 'all' ? undefined : refusedDatabase(selector.databases, command, argv, place)
  if (refused !== undefined)
    return { reason: 'database', object: refused === 0 ? command.name : argv[refused], index: refused }
  if (!needsNoPermission(command) && !selector.commands.allow(command, argv)) {
    return { reason: 'command', object: command.shownName, index: 0 }
  }
  for (const { index, flags } of keyPositions(command, argv)) {
    if (!selector.allowsKey(argv[index], accessFor(flags))) return { reason: 'key', object: argv[index], index }
  }
  const use = CHANNEL_USES.get(command.name)
  for (let index = 1; use && index <= use.count && index < argv.length; index++) {
    if (!selector.allowsChannel(argv[index], use.isPattern)) return { reason: 'channel', object: argv[index], index }
  }
  return undefined
}

/** The database is checked before anything else. */
function isFurther(denial: Denial, other: Denial): boolean {
  const [isEarly, isOtherEarly] = [denial.reason === 'database', other.reason === 'database']
  return isEarly === isOtherEarly ? denial.index > other.index : isOtherEarly
}

/** Why the user may not run a command, as told by the selector that got furthest through its words. */
export function denialFor(user: User, command: Command, argv: readonly string[], place: Place): Denial | undefined {
  let furthest: Denial | undefined
  for (const selector of user.selectors) {
    const denial = selectorDenial(selector, command, argv, place)
    if (!denial) return undefined
    if (!furthest || isFurther(denial, furthest)) furthest = denial
  }
  return furthest
}

/** Whether a selector that allows the command also lets it read keys that it does not name. */
export function mayReadEveryKey(user: User, command: Command, argv: readonly string[], place: Place): boolean {
  return user.selectors.some((selector) => selector.readsEveryKey && !selectorDenial(selector, command, argv, place))
}

/** A user that had no channels has lost none, so a subscription that its client made under another user stays. */
export function mayKeep(before: User, user: User, subscriptions: Subscriptions): boolean {
  if (before.selectors.every(({ hasNoChannels }) => hasNoChannels)) return true
  return SUBSCRIPTION_KINDS.every((kind) =>
    [...subscriptions[kind]].every((name) =>
      user.selectors.some((selector) => selector.allowsChannel(name, kind === 'pattern')),
    ),
  )
}
