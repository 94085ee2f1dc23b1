import { randomBytes } from 'node:crypto'
import { categoriesOf } from '../../engine/acl/command-rules'
import { warnOfAclEncoding, writeAclFile } from '../../engine/acl/file'
import type { LogEntry } from '../../engine/acl/log'
import { explain } from '../../engine/acl/refusals'
import type { Selector } from '../../engine/acl/selector'
import type { User } from '../../engine/acl/user'
import { allCommands, findCommand, originalsOf } from '../../engine/commands/command'
import { error, subcommandSyntaxError, wrongArity } from '../../engine/errors'
import type { Handlers, Uses } from '../../engine/handlers'
import type { Traits } from '../../engine/traits'
import { beforeNul } from '../../protocol/bytes'
import { double, OK, record, type Reply, set } from '../../protocol/reply'

type Needs = 'acl' | 'commands' | 'log'

const MAX_PASSWORD_BITS = 4096

const selectorFields = (selector: Selector, traits: Traits): Record<string, Reply> => ({
  commands: selector.commands.describe(),
  keys: selector.describeKeys(),
  channels: selector.describeChannels(),
  ...(traits.aclCoversDatabases && { databases: selector.describeDatabases() }),
})

/** The patterns in a selector's description, without the sign before each. */
const patternsIn = (rules: string): string[] => (rules === '' ? [] : rules.split(' ').map((rule) => rule.slice(1)))

/** ACL GETUSER as it was before there were selectors. */
function userWithoutSelectors({ flags, passwordHashes, selectors: [root] }: User, { aclLacksChannels }: Traits): Reply {
  const [state, ...otherFlags] = flags
  const [keys, channels] = [root.describeKeys(), root.describeChannels()]
  return record({
    flags: set([
      state,
      ...(keys === '~*' ? ['allkeys'] : []),
      ...(channels === '&*' && !aclLacksChannels ? ['allchannels'] : []),
      ...(root.commands.allowEverything ? ['allcommands'] : []),
      ...otherFlags,
    ]),
    passwords: [...passwordHashes],
    commands: root.commands.describe(),
    keys: patternsIn(keys),
    ...(!aclLacksChannels && { channels: patternsIn(channels) }),
  })
}

const logEntryReply = (entry: LogEntry, now: number, traits: Traits): Reply =>
  record({
    count: entry.count,
    reason: entry.reason,
    context: entry.context,
    object: entry.object,
    username: entry.username,
    'age-seconds': double((now - entry.updatedAt) / 1000),
    'client-info': entry.clientInfo,
    ...(!traits.aclRefusesAnonymously && {
      'entry-id': entry.id,
      'timestamp-created': entry.createdAt,
      'timestamp-last-updated': entry.updatedAt,
    }),
  })

function requireAclFile({ config, traits }: Uses<Needs>): void {
  if (config.values.aclfile !== '') return
  const product = traits.isValkey ? '' : 'Redis '
  throw error(
    `This ${product}instance is not configured to use an ACL file. You may want to specify users via the ACL SETUSER command and then issue a CONFIG REWRITE (assuming you have a ${product}configuration file set) in order to store users in the ${product}configuration.`,
  )
}

export const aclHandlers: Handlers<Needs> = {
  'acl|whoami': ({ client }) => client.user.name,
  'acl|users': ({ engine }) => engine.acl.list().map((user) => user.name),
  'acl|list': ({ engine }) => engine.acl.list().map((user) => user.describe()),

  'acl|setuser'(call) {
    call.redact(2)
    call.engine.acl.setUser(call.next(), call.rest())
    return OK
  },

  'acl|deluser'(call) {
    if (!call.engine.traits.showsUserNames) call.redact(2)
    return call.engine.acl.deleteUsers(call.rest())
  },

  'acl|getuser'(call) {
    if (!call.engine.traits.showsUserNames) call.redact(2)
    const user = call.engine.acl.find(call.next())
    if (!user) return null
    const { traits } = call.engine
    if (traits.aclLacksSelectors) return userWithoutSelectors(user, traits)
    const [root, ...others] = user.selectors.map((selector) => selectorFields(selector, traits))
    return record({
      flags: set(user.flags),
      passwords: [...user.passwordHashes],
      ...root,
      selectors: others.map(record),
    })
  },

  'acl|cat'(call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const categories = categoriesOf(call.engine.commands)
    if (!call.hasMore) return categories
    const given = beforeNul(call.next(), 128)
    const category = given.toLowerCase()
    if (!categories.includes(category)) throw error(`Unknown category '${given}'`)
    return allCommands(originalsOf(call.engine.commands))
      .filter(({ facts }) => facts.categories.includes(category))
      .filter(({ spelledName, shownName }) => spelledName === shownName)
      .map(({ name }) => name)
  },

  'acl|dryrun'(call) {
    const name = call.next()
    const user = call.engine.acl.find(name)
    if (!user) throw error(`User '${beforeNul(name)}' not found`)
    const argv = call.rest()
    const command = findCommand(call.engine.commands, argv)
    if (!command) throw error(`Command '${beforeNul(argv[0])}' not found`)
    if (!command.acceptsLength(argv.length)) throw wrongArity(command.spelledName)
    const denial = call.engine.acl.denialAs(user, call.client, command, argv)
    return denial ? explain(denial, argv, user, call.engine.traits) : OK
  },

  'acl|genpass'(call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const bits = call.hasMore ? call.integer() : 256
    if (bits <= 0 || bits > MAX_PASSWORD_BITS) {
      throw error(
        `ACL GENPASS argument must be the number of bits for the output password, a positive number up to ${MAX_PASSWORD_BITS}`,
      )
    }
    // A password must not be predictable, so it does not come from the server's seeded generator.
    const digits = Math.ceil(bits / 4)
    return randomBytes(digits).toString('hex').slice(0, digits)
  },

  'acl|log'(call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const { log } = call.engine.acl
    if (call.accept('reset')) {
      log.entries = []
      return OK
    }
    const count = call.hasMore ? Math.max(call.integer(), 0) : 10
    return log.entries.slice(0, count).map((entry) => logEntryReply(entry, call.now, call.engine.traits))
  },

  'acl|load'({ engine }) {
    requireAclFile(engine)
    engine.acl.load()
    warnOfAclEncoding(engine)
    return OK
  },

  'acl|save'({ engine }) {
    requireAclFile(engine)
    writeAclFile(engine, engine.acl.list())
    return OK
  },
}
