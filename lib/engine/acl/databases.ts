// Valkey's permissions for databases.
import { parseInt64 } from '../../structures/numbers'
import type { Transaction } from '../clients/transaction'
import type { Command } from '../commands/command'
import { InvalidRule } from './rule-syntax'

/** Where a command would run. */
export interface Place {
  readonly database: number
  readonly databaseCount: number
}

const LARGEST_INDEX = 2 ** 31 - 1
const DATA_CATEGORIES = ['keyspace', 'read', 'write']
const USES_DATA_TOO = /^(watch|(eval|evalsha|fcall)(_ro)?)$/

/** The list of a `db=` rule, in ascending order. */
export function parseDatabases(list: string): number[] {
  const indexes = list.split(',').map((word) => {
    if (!/^[+-]?\d+$/.test(word)) throw new InvalidRule()
    const index = Number(word)
    if (index < 0 || index > LARGEST_INDEX) throw new InvalidRule('The provided database ID is out of range')
    return index
  })
  return [...new Set(indexes)].sort((a, b) => a - b)
}

function databaseNamed(word: string | undefined, databaseCount: number): number | undefined {
  const index = Number(parseInt64(word ?? ''))
  return index >= 0 && index < databaseCount ? index : undefined
}

/** As much of a client as says where its commands run. */
interface Session {
  readonly db: { readonly index: number }
  readonly transaction: Transaction | undefined
  readonly isInExec: boolean
}

/** A command that is being queued will run where the SELECTs before it lead. */
export function placeOf({ db, transaction, isInExec }: Session, databaseCount: number): Place {
  let database = db.index
  for (const { command, argv } of transaction && !isInExec ? transaction.queue : []) {
    if (command.name === 'select') database = databaseNamed(argv[1], databaseCount) ?? database
  }
  return { database, databaseCount }
}

/** The places in `argv` of the databases that a command names. */
function databasePositions({ name }: Command, argv: readonly string[]): number[] {
  if (name === 'select') return [1]
  if (name === 'swapdb') return [1, 2]
  if (name === 'move') return [2]
  return name === 'copy' ? [...argv.keys()].filter((i) => i > 3 && argv[i - 1].toLowerCase() === 'db') : []
}

/** The place in `argv` of a database that is not `allowed`, or 0 for one that the command uses without naming it. */
export function refusedDatabase(
  allowed: readonly number[],
  command: Command,
  argv: readonly string[],
  { database, databaseCount }: Place,
): number | undefined {
  const { name, facts } = command
  const positions = databasePositions(command, argv)
  const named = positions.map((position) => databaseNamed(argv[position], databaseCount))
  // A word that names no database is left for the command to refuse.
  const refused = named.includes(undefined) ? -1 : named.findIndex((index) => !allowed.includes(index!))
  if (refused >= 0) return positions[refused]
  if (name === 'swapdb') return undefined
  if (name === 'flushall')
    return allowed.filter((index) => index < databaseCount).length < databaseCount ? 0 : undefined
  const usesData = USES_DATA_TOO.test(name) || facts.categories.some((category) => DATA_CATEGORIES.includes(category))
  return usesData && !allowed.includes(database) ? 0 : undefined
}
