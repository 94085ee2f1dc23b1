import { types } from 'node:util'
import { Command, type CommandFacts } from '../engine/commands/command'
import { WithCommand } from '../engine/commands/defined-commands'
import { doubleFormatOf } from '../engine/double-format'
import { NestedCaller } from '../engine/dispatch/nested-caller'
import type { Engine } from '../engine/engine'
import type { Call } from '../engine/handlers'
import { toBuffer, toText } from '../protocol/bytes'
import type { Reply } from '../protocol/reply'
import { checkInteger, checkOptions, wrongArgument } from './checks'
import { fromError, fromReply, toReply } from './replies'
import { type Scalar, scalarToBytes } from './text'

/** What a defined command can use while it runs. */
export interface CommandContext {
  /** Runs another command in the caller's database, as part of this one. Throws its error. */
  call(command: string, ...args: Scalar[]): unknown
  /** The arguments, for a command that takes binary data. */
  readonly buffers: Buffer[]
}

/** What `server.defineCommand` takes. */
export interface CommandDefinition {
  /** As COMMAND counts it: the number of words with the name, or a minimum if negative. The default is any. */
  arity?: number
  /** How many of the first arguments are keys, for ACL, faults and cluster routing. The default is none. */
  keys?: number
  /** It changes no data, so it may run on a replica and in a read-only script. */
  readOnly?: boolean
  /** Returns the reply, synchronously. What it throws becomes an error reply. */
  run(args: string[], context: CommandContext): unknown
}

function factsOf(name: string, { arity = -1, keys = 0, readOnly = false }: CommandDefinition): CommandFacts {
  if (!Number.isInteger(arity) || arity === 0) throw wrongArgument("'arity'", 'an integer other than 0', arity)
  checkInteger("'keys'", keys, 0)
  const spec = {
    flags: readOnly ? ['RO', 'access'] : ['RW', 'access', 'update'],
    begin: { index: 1 },
    find: { lastkey: keys - 1, keystep: 1, limit: 0 },
  }
  return {
    name,
    arity,
    flags: readOnly ? ['readonly'] : ['write', 'denyoom'],
    keyRange: keys === 0 ? [0, 0, 0] : [1, keys, 1],
    categories: [readOnly ? 'read' : 'write', 'slow'],
    tips: [],
    keySpecs: keys === 0 ? [] : [spec],
    group: 'module',
    since: '',
  }
}

function runCustom(definition: CommandDefinition, call: Call<'cluster' | 'dispatcher' | 'newLocalClient'>): Reply {
  const caller = new NestedCaller(call.engine, call, {
    isReadOnly: definition.readOnly === true,
    wasCheckedWhole: true,
    keepsToOneSlot: false,
  })
  const args = [...call.rest()]
  const context: CommandContext = {
    get buffers() {
      return args.map(toBuffer)
    },
    call(...words) {
      const argv = words.map((word) => scalarToBytes('an argument of call()', word))
      return fromReply(caller.execute(argv), toText, doubleFormatOf(call.engine.traits))
    },
  }
  try {
    return toReply(definition.run(args.map(toText), context))
  } catch (thrown) {
    throw fromError(types.isNativeError(thrown) ? thrown : new Error(String(thrown)))
  }
}

/** @internal */
export function defineCommand(engine: Engine, given: string, definition: CommandDefinition): void {
  if (typeof given !== 'string' || !/^[!-{}~]+$/.test(given)) throw wrongArgument("a command's name", 'one word', given)
  checkOptions("a command's definition", definition, ['arity', 'keys', 'readOnly', 'run'])
  if (typeof definition.run !== 'function') throw wrongArgument("'run'", 'a function', definition.run)
  const name = given.toLowerCase()
  const present = engine.commands.get(name)
  if (present && present.facts.group !== 'module' && (engine.handlers.handlerOf(present) || present.subcommands)) {
    throw wrongArgument("a command's name", 'one that the double does not emulate', given)
  }
  const command = new Command(factsOf(name, definition), { flags: ['runs_commands'] })
  engine.handlers.define(command, (call) => runCustom(definition, call))
  engine.commands = new WithCommand(engine.commands, command)
}
