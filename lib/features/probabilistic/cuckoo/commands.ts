import type { Call, Handlers } from '../../../engine/handlers'
import type { Entry } from '../../../engine/keyspace/entry'
import { toBuffer } from '../../../protocol/bytes'
import { boolean, OK, type Reply } from '../../../protocol/reply'
import { CorruptData } from '../../../rdb/format'
import {
  accepted,
  checkArity,
  created,
  described,
  existing,
  indexOfWord,
  integerOf,
  itemExists,
  notFound,
  reading,
  refusal,
  untilError,
  valueIfOfType,
  valueOf,
  writing,
} from '../access'
import { BUCKET_SIZES, EXPANSIONS, isWithin, ITERATIONS, MAX_CAPACITY, mustBeWithin, type Range } from '../parameters'
import { CHUNK_BYTES, locate } from '../sketch'
import { CuckooFilter, HEADER_BYTES, type Layout } from './filter'

const Outcome = { added: 1, present: 0, full: -1 } as const

function defaults({ engine }: Call): Omit<Layout, 'buckets'> {
  const { values } = engine.config
  return {
    bucketSize: values['cf-bucket-size'],
    maxIterations: values['cf-max-iterations'],
    expansion: values['cf-expansion-factor'],
  }
}

function option({ argv }: Call, name: string, range: Range): number | undefined {
  const at = indexOfWord(argv, name.toLowerCase())
  if (at < 0) return undefined
  const value = integerOf(argv[at + 1], `Couldn't parse ${name}`)
  return accepted(value, () => isWithin(value, range), `${name}: value ${mustBeWithin(range)}`)
}

/** The filter to add to. The limit on its tables holds only between commands. */
function filterToFill(call: Call, entry: Entry | undefined, capacity?: number): CuckooFilter {
  const { values } = call.engine.config
  const filter =
    valueOf(entry, CuckooFilter) ??
    created(call, CuckooFilter.create(capacity ?? values['cf-initial-size'], defaults(call)))
  if (filter.tables.length < values['cf-max-expansions'] || call.engine.isReplaying) return filter
  throw refusal('Maximum expansions reached')
}

function addOne(filter: CuckooFilter, item: string, onlyIfNew: boolean): number {
  if (onlyIfNew && filter.has(item)) return Outcome.present
  return filter.add(item) ? Outcome.added : Outcome.full
}

function add(call: Call, onlyIfNew: boolean): Reply {
  checkArity(call, call.remaining === 2)
  return writing(call, (entry) => {
    const outcome = addOne(filterToFill(call, entry), call.argv[2], onlyIfNew)
    if (outcome === Outcome.full) throw refusal('Filter is full')
    return boolean(outcome === Outcome.added)
  })
}

/** Reads up to the items. Redis knows these keywords by their first letters. */
function insertOptions(call: Call): { capacity?: number; mayCreate: boolean } {
  let capacity: number | undefined
  let mayCreate = true
  const next = (): string => {
    checkArity(call, call.hasMore)
    return call.next()
  }
  for (let word = next().toLowerCase(); word[0] !== 'i'; word = next().toLowerCase()) {
    if (word[0] === 'n') mayCreate = false
    else if (word[0] === 'c') {
      capacity = integerOf(next(), 'Bad capacity')
      if (!isWithin(capacity, [2 * defaults(call).bucketSize, MAX_CAPACITY])) {
        throw refusal(`Capacity must be in the range [cf-bucket-size * 2, ${MAX_CAPACITY}]`)
      }
    } else throw refusal('Unknown argument received')
  }
  return { capacity, mayCreate }
}

function insert(call: Call, onlyIfNew: boolean): Reply {
  checkArity(call, call.remaining >= 3)
  call.next()
  const { capacity, mayCreate } = insertOptions(call)
  checkArity(call, call.hasMore)
  const givesBooleans = !onlyIfNew && call.client.protocol === 3
  return writing(call, (entry) => {
    if (!entry && !mayCreate) throw notFound()
    const filter = filterToFill(call, entry, capacity)
    return untilError(call.rest(), (item) => {
      const outcome = addOne(filter, item, onlyIfNew)
      return givesBooleans ? boolean(outcome === Outcome.added) : outcome
    })
  })
}

function lookUp(call: Call): Reply[] {
  const filter = valueIfOfType(reading(call), CuckooFilter)
  return call.argv.slice(2).map((item) => boolean(filter?.has(item) ?? false))
}

const partsOf = (filter: CuckooFilter): Buffer[] => filter.tables.map(({ slots }) => slots)

function fromHeader(header: string): CuckooFilter {
  if (header.length !== HEADER_BYTES) throw refusal('Invalid header')
  try {
    return CuckooFilter.fromHeader(toBuffer(header))
  } catch (thrown) {
    throw thrown instanceof CorruptData ? refusal("Couldn't create filter!") : thrown
  }
}

export const cuckooHandlers: Handlers = {
  'cf.reserve'(call) {
    checkArity(call, call.remaining >= 2 && call.remaining % 2 === 0)
    const capacity = integerOf(call.argv[2], 'Bad capacity')
    const usual = defaults(call)
    const layout = {
      maxIterations: option(call, 'MAXITERATIONS', ITERATIONS) ?? usual.maxIterations,
      bucketSize: option(call, 'BUCKETSIZE', BUCKET_SIZES) ?? usual.bucketSize,
      expansion: option(call, 'EXPANSION', EXPANSIONS) ?? usual.expansion,
    }
    if (!isWithin(capacity, [2 * layout.bucketSize, MAX_CAPACITY])) {
      throw refusal(`Capacity must be in the range [2 * BUCKETSIZE, ${MAX_CAPACITY}]`)
    }
    return writing(call, (entry) => {
      if (valueOf(entry, CuckooFilter)) throw itemExists()
      created(call, CuckooFilter.create(capacity, layout))
      return OK
    })
  },

  'cf.add': (call) => add(call, false),
  'cf.addnx': (call) => add(call, true),
  'cf.insert': (call) => insert(call, false),
  'cf.insertnx': (call) => insert(call, true),

  'cf.exists'(call) {
    checkArity(call, call.remaining === 2)
    return lookUp(call)[0]
  },

  'cf.mexists'(call) {
    checkArity(call, call.remaining >= 2)
    return lookUp(call)
  },

  'cf.count'(call) {
    checkArity(call, call.remaining === 2)
    return valueIfOfType(reading(call), CuckooFilter)?.count(call.argv[2]) ?? 0
  },

  'cf.del'(call) {
    checkArity(call, call.remaining === 2)
    return writing(call, (entry) => {
      const filter = valueIfOfType(entry, CuckooFilter)
      if (!filter) throw refusal('Not found')
      return boolean(filter.delete(call.argv[2]))
    })
  },

  'cf.compact'(call) {
    checkArity(call, call.remaining === 1)
    return writing(call, (entry) => {
      const filter = valueIfOfType(entry, CuckooFilter)
      if (!filter) throw refusal('Cuckoo filter was not found')
      // Redis flags this command as one that only reads.
      call.db.preserve(entry!)
      filter.compact(true)
      return OK
    })
  },

  'cf.info'(call) {
    checkArity(call, call.remaining === 1)
    const { footprint, layout, tables, items, deletions } = existing(reading(call), CuckooFilter, notFound)
    return described({
      Size: footprint,
      'Number of buckets': layout.buckets,
      'Number of filters': tables.length,
      'Number of items inserted': items,
      'Number of items deleted': deletions,
      'Bucket size': layout.bucketSize,
      'Expansion rate': layout.expansion,
      'Max iterations': layout.maxIterations,
    })
  },

  'cf.debug'(call) {
    checkArity(call, call.remaining === 1)
    const { layout, tables, items, deletions } = existing(reading(call), CuckooFilter, notFound)
    const contents = `items:${BigInt.asUintN(64, BigInt(items))} deletes:${deletions} filters:${tables.length}`
    return `bktsize:${layout.bucketSize} buckets:${layout.buckets} ${contents} max_iterations:${layout.maxIterations} expansion:${layout.expansion}`
  },

  // After the header, a cursor is one more than the number of bytes that have been given.
  'cf.scandump'(call) {
    checkArity(call, call.remaining === 2)
    const cursor = accepted(integerOf(call.argv[2], 'Invalid position'), (value) => value >= 0, 'Invalid position')
    const filter = existing(reading(call), CuckooFilter, notFound)
    if (filter.items === 0) return [0, null]
    if (cursor === 0) return [1, filter.header]
    const place = locate(partsOf(filter), cursor - 1)
    if (!place) return [0, null]
    // A table that fits in one chunk is given whole, wherever in it the cursor points.
    const start = place.part.length < CHUNK_BYTES ? 0 : place.start
    const chunk = place.part.toString('latin1', start, start + CHUNK_BYTES)
    return [cursor + chunk.length, chunk]
  },

  'cf.loadchunk'(call) {
    checkArity(call, call.remaining === 3)
    const chunk = call.argv[3]
    return writing(call, (entry) => {
      const cursor = accepted(integerOf(call.argv[2], 'Invalid position'), (value) => value !== 0, 'Invalid position')
      if (cursor === 1) {
        if (valueOf(entry, CuckooFilter)) throw itemExists()
        created(call, fromHeader(chunk))
        return OK
      }
      const place = locate(partsOf(existing(entry, CuckooFilter, notFound)), cursor - chunk.length - 1)
      if (!place || chunk === '' || place.start + chunk.length > place.part.length)
        throw refusal("Couldn't load chunk!")
      place.part.write(chunk, place.start, 'latin1')
      return OK
    })
  },
}
