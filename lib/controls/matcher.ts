import { types } from 'node:util'
import { nameFilter } from '../commands/shared/scan'
import { allCommands, type Command } from '../engine/commands/command'
import { keysOf } from '../engine/commands/key-positions'
import type { Engine } from '../engine/engine'
import { toBytes, toText } from '../protocol/bytes'
import { checkInteger, checkOptions, wrongArgument } from './checks'
import type { CommandMatch, CommandSource } from './match'

/** A command that a client sent, or that a script ran. */
export interface Sighting {
  /** Absent if the server does not know it. */
  readonly command: Command | undefined
  readonly argv: readonly string[]
  readonly db: number
  readonly isHandshake: boolean
  readonly source: CommandSource
}

function globTest(pattern: string): (name: string) => boolean {
  if (!/[*?[{(!]/.test(pattern)) return (name) => name === pattern
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded at first use, to keep import time small
  const { matcher } = require('micromatch') as { matcher(pattern: string): (name: string) => boolean }
  // To micromatch a bar between a command and its subcommand would be an alternative.
  const matches = matcher(pattern.includes('(') ? pattern : pattern.replaceAll('|', ':'))
  return (name) => matches(name.replace('|', ':'))
}

function commandTest(engine: Engine, given: unknown): (sighting: Sighting) => boolean {
  const list: unknown[] = Array.isArray(given) ? given : [given]
  if (list.length === 0 || !list.every((pattern): pattern is string => typeof pattern === 'string' && pattern !== '')) {
    throw wrongArgument("'command'", 'a name, a glob or a list of these', given)
  }
  const chosen = new Set<string>()
  const known = allCommands(engine.commands)
  for (const pattern of list) {
    const test = globTest(pattern.toLowerCase())
    const found = known.filter(({ name }) => test(name.split('|')[0]) || (pattern.includes('|') && test(name)))
    if (found.length === 0) throw wrongArgument("'command'", 'a name or glob that matches a Redis command', pattern)
    for (const { name } of found) chosen.add(name)
  }
  const spelledOut = new Set(list.join().toLowerCase().match(/\w+/g))
  return ({ command, isHandshake }) =>
    command !== undefined && chosen.has(command.name) && (!isHandshake || spelledOut.has(command.name.split('|')[0]))
}

function sourcesOf(given: unknown): unknown[] {
  const sources = [given].flat()
  if (sources.length > 0 && sources.every((source) => source === 'client' || source === 'script')) return sources
  throw wrongArgument("'source'", "'client', 'script' or a list of these", given)
}

/** A test of bytes, from a Redis glob or a RegExp. */
export function bytesTest(what: string, given: unknown): (bytes: string) => boolean {
  if (typeof given === 'string') return nameFilter(toBytes(given))
  // Unlike `test`, `search` keeps no state in a global RegExp.
  if (types.isRegExp(given)) return (bytes) => toText(bytes).search(given) >= 0
  throw wrongArgument(what, 'a Redis glob or a RegExp', given)
}

/** A client's handshake matches only where `command` spells out the command's name. */
export function compileMatch(
  engine: Engine,
  match: CommandMatch,
  defaultSources: readonly CommandSource[],
  extraOptions: string[] = [],
): (sighting: Sighting) => boolean {
  checkOptions('a match', match, ['command', 'key', 'db', 'source', ...extraOptions])
  const sources = sourcesOf(match.source === undefined ? defaultSources : match.source)
  const isCommand =
    match.command === undefined ? ({ isHandshake }: Sighting) => !isHandshake : commandTest(engine, match.command)
  const isKey = match.key === undefined ? undefined : bytesTest("'key'", match.key)
  const db = match.db === undefined ? undefined : checkInteger("'db'", match.db, 0, engine.databases.length - 1)

  return (sighting) => {
    if (!sources.includes(sighting.source)) return false
    if (!isCommand(sighting) || (db !== undefined && db !== sighting.db)) return false
    const { command, argv } = sighting
    return !isKey || (command !== undefined && command.acceptsLength(argv.length) && keysOf(command, argv).some(isKey))
  }
}
