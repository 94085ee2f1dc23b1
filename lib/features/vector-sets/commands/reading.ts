import { samplePositions } from '../../../commands/shared/random-sample'
import { error } from '../../../engine/errors'
import type { Handlers } from '../../../engine/handlers'
import { boolean, double, map, NULL_ARRAY, type Reply, status } from '../../../protocol/reply'
import { vectorSets } from '..'
import type { Element } from '../value/element'
import { bytesOf } from '../value/vector'
import type { VectorSet } from '../value/vector-set'
import { expectArguments, misfit } from './arguments'
import { readSet } from './lookup'
import { similarity } from './search'

function rawReply({ layout: { quantization } }: VectorSet, { vector: { data, norm, range } }: Element): Reply {
  return [status(quantization), bytesOf(data), double(norm), ...(quantization === 'int8' ? [double(range)] : [])]
}

export const readingHandlers: Handlers<'features'> = {
  vcard(call) {
    expectArguments(call, 1)
    return readSet(call, call.next())?.size ?? 0
  },

  vdim(call) {
    expectArguments(call, 1)
    const set = readSet(call, call.next())
    if (!set) throw error('key does not exist')
    return set.layout.dimensions
  },

  vismember(call) {
    expectArguments(call, 2)
    const [key, name] = call.rest()
    return boolean(readSet(call, key)?.get(name) !== undefined)
  },

  vgetattr(call) {
    expectArguments(call, 2)
    const [key, name] = call.rest()
    return readSet(call, key)?.get(name)?.attributes ?? null
  },

  vemb(call) {
    expectArguments(call, 2, Infinity)
    const [key, name] = call.take(2)
    const isRaw = call.hasMore
    while (call.hasMore) if (!call.accept('raw')) throw error('invalid option')
    const set = readSet(call, key)
    const element = set?.get(name)
    if (!set || !element) return null
    return isRaw ? rawReply(set, element) : Array.from(set.valuesOf(element), double)
  },

  vinfo(call) {
    expectArguments(call, 1)
    const set = readSet(call, call.next())
    if (!set) return NULL_ARRAY
    const { quantization, m, dimensions, projection } = set.layout
    const fields = {
      'quant-type': status(quantization),
      'hnsw-m': m,
      'vector-dim': dimensions,
      'projection-input-dim': projection?.inputDimensions ?? 0,
      size: set.size,
      'max-level': set.highestLevel,
      'attributes-count': set.attributeCount,
      'vset-uid': call.engine.features.use(vectorSets).numberOf(set),
      'hnsw-max-node-uid': set.lastId,
    }
    return map(Object.entries(fields).flatMap(([name, value]) => [status(name), value]))
  },

  vlinks(call) {
    expectArguments(call, 2, 3)
    const [key, name] = call.take(2)
    const withScores = call.accept('withscores')
    if (call.hasMore) throw misfit(call)
    const set = readSet(call, key)
    const element = set?.get(name)
    if (!set || !element) return null
    const scored = (other: Element): Reply[] => [
      other.name,
      double(Math.fround(similarity(set.distance(element.vector, other.vector)))),
    ]
    const layers = set.neighboursOf(element).reverse()
    return layers.map((layer) => (withScores ? map(layer.flatMap(scored)) : layer.map((other) => other.name)))
  },

  vrandmember(call) {
    expectArguments(call, 1, 2)
    const key = call.next()
    const count = call.hasMore ? call.integer('COUNT value is not an integer') : undefined
    if (count === 0) return []
    const set = readSet(call, key)
    if (count === undefined) return set ? set.nameAt(call.engine.random.below(set.size)) : null
    return set ? samplePositions(call, set.size, count).map((position) => set.nameAt(position)) : []
  },
}
