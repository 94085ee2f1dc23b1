import { allCommands, type Command, findCommand, type KeyPosition, type KeySpec } from '../../engine/commands/command'
import { keyPositions, takesKeys } from '../../engine/commands/key-positions'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Traits } from '../../engine/traits'
import { record, type Reply, set, status } from '../../protocol/reply'
import { matchesGlob } from '../../structures/glob'

type Needs = 'commands' | 'features'

const statusSet = (words: readonly string[]): Reply => set(words.map(status))

function describeKeySpec({ flags, begin, find }: KeySpec): Reply {
  const beginType = begin ? ('index' in begin ? 'index' : 'keyword') : 'unknown'
  const findType = find ? ('lastkey' in find ? 'range' : 'keynum') : 'unknown'
  return record({
    flags: statusSet(flags),
    begin_search: record({ type: beginType, spec: record({ ...begin }) }),
    find_keys: record({ type: findType, spec: record({ ...find }) }),
  })
}

/** All that COMMAND said before Redis 7. */
function describeBriefly({ spelledName, facts }: Command): Reply[] {
  return [
    spelledName,
    facts.arity,
    statusSet(facts.flags),
    ...facts.keyRange,
    statusSet(facts.categories.map((category) => `@${category}`)),
  ]
}

function describe(command: Command, traits: Traits): Reply {
  const { facts, subcommands } = command
  const none = traits.subcommandsAreAlwaysArray ? [] : set([])
  return [
    ...describeBriefly(command),
    set(facts.tips),
    set(facts.keySpecs.map(describeKeySpec)),
    subcommands ? [...subcommands.values()].map((each) => describe(each, traits)) : none,
  ]
}

/** Looks up a name such as `get` or `client|list`. */
export function commandNamed({ engine }: Call<'commands'>, name: string): Command | undefined {
  const words = name.split('|')
  const command = findCommand(engine.commands, words)
  return command?.nameWords === words.length ? command : undefined
}

/** Before Redis 7, QUIT is answered without being in the table. */
const withoutQuit = ({ engine }: Call<Needs>): Command[] =>
  [...engine.commands.values()].filter(({ name }) => name !== 'quit')

function briefInfo(call: Call<Needs>): Reply {
  if (call.argv.length === 1) return withoutQuit(call).map(describeBriefly)
  return call.rest().map((name) => {
    const command = call.engine.commands.get(name.toLowerCase())
    return command && command.name !== 'quit' ? describeBriefly(command) : null
  })
}

function info(call: Call<Needs>): Reply {
  const { traits } = call.engine
  if (traits.commandLacksKeySpecs) return briefInfo(call)
  if (!call.hasMore) return [...call.engine.commands.values()].map((command) => describe(command, traits))
  return call.rest().map((name) => {
    const command = commandNamed(call, name)
    return command ? describe(command, traits) : null
  })
}

function readFilter(call: Call<Needs>): (command: Command) => boolean {
  call.choice(['filterby'])
  const kind = call.choice(['module', 'aclcat', 'pattern'])
  if (kind === 'module') {
    const wanted = call.next()
    const module = call.engine.features.modules.find(({ name }) => name === wanted)
    return ({ name, facts }) => facts.group === 'module' && module?.claims(name) === true
  }
  const argument = call.keyword()
  if (kind === 'pattern') return ({ name }) => matchesGlob(argument, name)
  return ({ facts }) => facts.categories.includes(argument)
}

function getKeys(call: Call<Needs>, describeKey: (key: string, position: KeyPosition) => Reply): Reply {
  const argv = call.rest()
  const command = findCommand(call.engine.commands, argv)
  if (!command) throw error('Invalid command specified')
  if (!takesKeys(command)) throw error('The command has no key arguments')
  if (!command.acceptsLength(argv.length)) throw error('Invalid number of arguments specified for command')
  const positions = keyPositions(command, argv)
  if (positions.length === 0 && !command.facts.flags.includes('no_mandatory_keys')) {
    throw error('Invalid arguments specified for command')
  }
  return positions.map((position) => describeKey(argv[position.index], position))
}

export const commandHandlers: Handlers<Needs> = {
  command: info,
  'command|info': info,
  'command|count': (call) =>
    call.engine.traits.commandLacksKeySpecs ? withoutQuit(call).length : call.engine.commands.size,
  'command|getkeys': (call) => getKeys(call, (key) => key),
  'command|getkeysandflags': (call) => getKeys(call, (key, { flags }) => [key, statusSet(flags)]),

  'command|list'(call) {
    let filter: (command: Command) => boolean = () => true
    while (call.hasMore) filter = readFilter(call)
    return allCommands(call.engine.commands)
      .filter(filter)
      .map(({ spelledName }) => spelledName)
  },
}
