import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Entry } from '../../../engine/keyspace/entry'
import { toBuffer } from '../../../protocol/bytes'
import { boolean, OK, type Reply } from '../../../protocol/reply'
import { CorruptData } from '../../../rdb/format'
import { parseDouble } from '../../../structures/numbers'
import { formatGeneral } from '../../../structures/printf'
import {
  accepted,
  checkArity,
  created,
  described,
  doubleOf,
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
import {
  CAPACITIES,
  EXPANSIONS,
  isFraction,
  isWithin,
  MAX_ERROR_RATE,
  MUST_BE_FRACTION,
  mustBeWithin,
  type Range,
} from '../parameters'
import { CHUNK_BYTES, locate, sum } from '../sketch'
import { BloomFilter } from './filter'
import { filterFromHeader, headerOf } from './header'
import type { Layer } from './layer'

interface Settings {
  capacity: number
  errorRate: number
  expansion: number
  scales: boolean
}

const INFO_FIELDS = ['capacity', 'size', 'filters', 'items', 'expansion']

function defaults({ engine }: Call): Settings {
  const { values } = engine.config
  return {
    capacity: values['bf-initial-size'],
    errorRate: parseDouble(values['bf-error-rate'])!,
    expansion: values['bf-expansion-factor'],
    scales: values['bf-expansion-factor'] > 0,
  }
}

function create(call: Call, { capacity, errorRate, expansion, scales }: Settings): BloomFilter {
  const growth = { expansion, scales: scales && expansion > 0 }
  return created(call, BloomFilter.create(capacity, Math.min(errorRate, MAX_ERROR_RATE), growth))
}

function addAll(call: Call, entry: Entry | undefined, items: readonly string[], settings = defaults(call)): Reply[] {
  const filter = valueOf(entry, BloomFilter) ?? create(call, settings)
  return untilError(items, (item) => boolean(filter.add(item)))
}

function lookUp(call: Call): Reply[] {
  const filter = valueIfOfType(reading(call), BloomFilter)
  return call.argv.slice(2).map((item) => boolean(filter?.has(item) ?? false))
}

function inRange(text: string, range: Range, unreadable: string, outside = unreadable): number {
  return accepted(integerOf(text, unreadable), (value) => isWithin(value, range), outside)
}

function reserveSettings(call: Call): Settings {
  const { argv } = call
  const settings = defaults(call)
  settings.errorRate = accepted(
    doubleOf(argv[2], 'ERR bad error rate'),
    isFraction,
    `ERR error rate ${MUST_BE_FRACTION}`,
  )
  settings.capacity = inRange(argv[3], CAPACITIES, 'ERR bad capacity', `ERR capacity ${mustBeWithin(CAPACITIES)}`)
  if (indexOfWord(argv, 'nonscaling') >= 0) settings.scales = false
  const at = indexOfWord(argv, 'expansion')
  if (at < 0) return settings
  if (at === argv.length - 1) throw error('no expansion')
  const expansion = integerOf(argv[at + 1], 'ERR bad expansion')
  if (expansion !== 0 && !settings.scales) throw refusal('Nonscaling filters cannot expand')
  if (!isWithin(expansion, EXPANSIONS)) throw error(`expansion ${mustBeWithin(EXPANSIONS)}`)
  return { ...settings, expansion }
}

/** Reads up to the items. Redis tells these keywords apart by a letter or two. */
function insertOptions(call: Call): { settings: Settings; mayCreate: boolean } {
  const settings = defaults(call)
  let mayCreate = true
  const next = (): string => {
    checkArity(call, call.hasMore)
    return call.next()
  }
  for (let word = next().toLowerCase(); word[0] !== 'i'; word = next().toLowerCase()) {
    if (word.startsWith('er'))
      settings.errorRate = accepted(doubleOf(next(), 'Bad error rate'), isFraction, 'Bad error rate')
    else if (word[0] === 'e') settings.expansion = inRange(next(), EXPANSIONS, 'Bad expansion')
    else if (word[0] === 'c') settings.capacity = inRange(next(), CAPACITIES, 'Bad capacity')
    else if (word[0] !== 'n') throw refusal('Unknown argument received')
    else if (word[2] === 'c') mayCreate = false
    else settings.scales = false
  }
  return { settings, mayCreate }
}

const describeLayer = ({ bytes, bits, hashes, capacity, items, errorRate }: Layer): string =>
  `bytes:${bytes.length} bits:${bits} hashes:${hashes} hashwidth:64 capacity:${capacity} size:${items} ratio:${formatGeneral(errorRate, 6)}`

const partsOf = (filter: BloomFilter): Buffer[] => filter.layers.map(({ bytes }) => bytes)

function fromHeader(header: string): BloomFilter {
  try {
    return filterFromHeader(toBuffer(header))
  } catch (thrown) {
    throw thrown instanceof CorruptData ? error('received bad data') : thrown
  }
}

export const bloomHandlers: Handlers = {
  'bf.reserve'(call) {
    checkArity(call, call.remaining >= 3 && call.remaining <= 6)
    const settings = reserveSettings(call)
    return writing(call, (entry) => {
      if (valueOf(entry, BloomFilter)) throw itemExists()
      create(call, settings)
      return OK
    })
  },

  'bf.add'(call) {
    checkArity(call, call.remaining === 2)
    return writing(call, (entry) => addAll(call, entry, [call.argv[2]])[0])
  },

  'bf.madd'(call) {
    checkArity(call, call.remaining >= 2)
    return writing(call, (entry) => addAll(call, entry, call.argv.slice(2)))
  },

  'bf.insert'(call) {
    checkArity(call, call.remaining >= 3)
    call.next()
    const { settings, mayCreate } = insertOptions(call)
    checkArity(call, call.hasMore)
    return writing(call, (entry) => {
      if (!entry && !mayCreate) throw notFound()
      return addAll(call, entry, call.rest(), settings)
    })
  },

  'bf.exists'(call) {
    checkArity(call, call.remaining === 2)
    return lookUp(call)[0]
  },

  'bf.mexists'(call) {
    checkArity(call, call.remaining >= 2)
    return lookUp(call)
  },

  'bf.card'(call) {
    checkArity(call, call.remaining === 1)
    return valueOf(reading(call), BloomFilter)?.items ?? 0
  },

  'bf.info'(call) {
    checkArity(call, call.remaining === 1 || call.remaining === 2)
    const { layers, footprint, items, growth } = existing(reading(call), BloomFilter, notFound)
    const fields = {
      Capacity: sum(layers.map(({ capacity }) => capacity)),
      Size: footprint,
      'Number of filters': layers.length,
      'Number of items inserted': items,
      'Expansion rate': growth.scales ? growth.expansion : null,
    }
    if (call.remaining === 1) return described(fields)
    const index = INFO_FIELDS.indexOf(call.argv[2].toLowerCase())
    if (index < 0) throw refusal('Invalid information value')
    const [name, value] = Object.entries(fields)[index]
    return call.client.protocol === 3 ? described({ [name]: value }) : [value]
  },

  'bf.debug'(call) {
    checkArity(call, call.remaining === 1)
    const filter = existing(reading(call), BloomFilter, notFound)
    return [`size:${filter.items}`, ...filter.layers.map(describeLayer)]
  },

  // After the header, a cursor is one more than the number of bytes that have been given.
  'bf.scandump'(call) {
    checkArity(call, call.remaining === 2)
    const filter = existing(reading(call), BloomFilter, notFound)
    const cursor = integerOf(call.argv[2], 'Second argument must be numeric')
    if (cursor === 0) return [1, headerOf(filter)]
    const place = locate(partsOf(filter), cursor - 1)
    const chunk = place?.part.toString('latin1', place.start, place.start + CHUNK_BYTES)
    return chunk ? [cursor + chunk.length, chunk] : [0, '']
  },

  'bf.loadchunk'(call) {
    checkArity(call, call.remaining === 3)
    const cursor = integerOf(call.argv[2], 'ERR Second argument must be numeric')
    const chunk = call.argv[3]
    return writing(call, (entry) => {
      if (!entry && cursor === 1) {
        created(call, fromHeader(chunk))
        return OK
      }
      const filter = existing(entry, BloomFilter, notFound)
      if (cursor <= 0 || cursor < chunk.length) throw error('received bad data')
      const place = locate(partsOf(filter), cursor - chunk.length - 1)
      if (!place) throw error('invalid offset - no link found')
      if (place.start + chunk.length > place.part.length) throw error('invalid chunk - Too big for current filter')
      place.part.write(chunk, place.start, 'latin1')
      return OK
    })
  },
}
