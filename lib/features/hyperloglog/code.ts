import { error, unsupported } from '../../engine/errors'
import type { Call, Code, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { CommandError, OK, type Reply, status } from '../../protocol/reply'
import { ByteBuffer } from '../../structures/byte-buffer'
import type { StringValue } from '../../structures/value'
import { HyperLogLog } from './hyperloglog'
import { estimate, REGISTER_COUNT } from './math'
import { CorruptRuns, type Run } from './sparse'

function validated(value: StringValue | undefined): StringValue | undefined {
  if (value === undefined || HyperLogLog.isValid(value)) return value
  throw new CommandError('WRONGTYPE Key is not a valid HyperLogLog string value.')
}

const viewOf = (call: Call, value: ByteBuffer): HyperLogLog =>
  new HyperLogLog(value, call.engine.config.values['hll-sparse-max-bytes'])

/** The HyperLogLog at a key that is known to hold one. */
const edit = (call: Call, key: string): HyperLogLog => viewOf(call, call.db.editBytes(key))

/** Returns whether the key was missing, and so has been created. */
function ensureExists({ db }: Call, key: string): boolean {
  if (validated(db.editString(key)) !== undefined) return false
  db.set(key, HyperLogLog.emptyValue())
  return true
}

/** The highest rank of each register over the keys. */
function union(call: Call, keys: readonly string[]): { registers: Uint8Array; hasDense: boolean } {
  const registers = new Uint8Array(REGISTER_COUNT)
  let hasDense = false
  for (const key of keys) {
    const value = validated(call.db.readString(key))
    if (value === undefined) continue
    const source = viewOf(call, typeof value === 'string' ? new ByteBuffer(value) : value)
    const ranks = source.registers()
    for (let i = 0; i < REGISTER_COUNT; i++) if (ranks[i] > registers[i]) registers[i] = ranks[i]
    hasDense ||= source.isDense
  }
  return { registers, hasDense }
}

function add(call: Call): Reply {
  const key = call.next()
  let changes = ensureExists(call, key) ? 1 : 0
  const target = edit(call, key)
  while (call.hasMore) if (target.add(call.next())) changes++
  if (changes === 0) return 0
  target.markCountStale()
  call.db.changed(key, 'pfadd', changes)
  return 1
}

function count(call: Call): Reply {
  if (call.remaining > 1) return BigInt.asIntN(64, estimate(union(call, call.rest()).registers))
  const key = call.next()
  const value = call.engine.traits.pfcountCountsNoMiss ? call.db.editString(key) : call.db.readString(key)
  if (validated(value) === undefined) return 0
  const target = edit(call, key)
  const wasStale = target.isCountStale
  const cardinality = target.count()
  // Caching the count is a write, though one with no event.
  if (wasStale) call.db.changed(key, undefined)
  return cardinality
}

function merge(call: Call): Reply {
  const keys = call.rest()
  const [destination] = keys
  const { registers, hasDense } = union(call, keys)
  ensureExists(call, destination)
  const target = edit(call, destination)
  if (hasDense) target.makeDense()
  for (let i = 0; i < REGISTER_COUNT; i++) if (registers[i] > 0) target.raise(i, registers[i])
  target.markCountStale()
  call.db.changed(destination, 'pfadd')
  return OK
}

const describeRun = ({ rank, length, size }: Run): string =>
  rank > 0 ? `v:${rank},${length}` : `${size === 1 ? 'z' : 'Z'}:${length}`

function debug(call: Call): Reply {
  const [subcommand, key] = call.rest()
  const word = subcommand.toLowerCase()
  if (word === 'simd') throw unsupported('PFDEBUG SIMD')
  if (validated(call.db.editString(key)) === undefined) throw error('The specified key does not exist')
  // Where the command's own arity lets more arguments through, each subcommand refuses them.
  if (call.argv.length > 3 && ['encoding', 'decode', 'getreg', 'todense'].includes(word))
    throw error(`Wrong number of arguments for the '${subcommand}' subcommand`)
  const target = edit(call, key)
  const wasDense = target.isDense
  if (word === 'encoding') return status(wasDense ? 'dense' : 'sparse')
  if (word === 'decode') {
    if (wasDense) throw error('HLL encoding is not sparse')
    return Array.from(target.runs(), describeRun).join(' ')
  }
  if (word !== 'getreg' && word !== 'todense') throw error(`Unknown PFDEBUG subcommand '${beforeNul(subcommand)}'`)
  target.makeDense()
  if (!wasDense) call.db.changed(key, undefined)
  return word === 'getreg' ? [...target.registers()] : Number(!wasDense)
}

const reportingCorruption =
  (handler: (call: Call) => Reply) =>
  (call: Call): Reply => {
    try {
      return handler(call)
    } catch (thrown) {
      throw thrown instanceof CorruptRuns ? new CommandError('INVALIDOBJ Corrupted HLL object detected') : thrown
    }
  }

const handlers: Handlers = {
  pfadd: reportingCorruption(add),
  pfcount: reportingCorruption(count),
  pfmerge: reportingCorruption(merge),
  pfdebug: reportingCorruption(debug),
}

export const code: Code = { handlers }
