import { reserveElements } from '../../../engine/dispatch/heap-admission'
import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { boolean } from '../../../protocol/reply'
import { vectorSets } from '..'
import { Projection } from '../value/projection'
import { FLOAT_BYTES, type Quantization } from '../value/vector'
import { type Layout, M_LIMITS, VectorSet } from '../value/vector-set'
import {
  dimensionMismatch,
  expectArguments,
  INVALID_VECTOR,
  misfit,
  MOST_EFFORT,
  projectionMismatch,
  readVector,
} from './arguments'
import { editSet } from './lookup'

interface Addition {
  readonly values: Float32Array
  readonly reducedTo: number | undefined
  readonly name: string
  quantization: Quantization
  m: number
  attributes: string | undefined
}

function readOption(call: Call, addition: Addition): void {
  const option = call.keyword()
  if (option === 'noquant') addition.quantization = 'f32'
  else if (option === 'q8') addition.quantization = 'int8'
  else if (option === 'bin') addition.quantization = 'bin'
  else if (option === 'setattr' && call.hasMore) addition.attributes = call.next()
  else if (option === 'm' && call.hasMore) addition.m = call.integerIn(M_LIMITS.least, M_LIMITS.most, 'invalid M')
  // EF and CAS only say how Redis is to search for the element's neighbours.
  else if (option === 'ef' && call.hasMore) call.integerIn(1, MOST_EFFORT, 'invalid EF')
  else if (option !== 'cas') throw error('invalid option after element')
}

function readAddition(call: Call): Addition {
  const reducedTo = call.accept('reduce') ? call.integerIn(1, Infinity, INVALID_VECTOR) : undefined
  const values = readVector(call)
  if (call.engine.traits.limitsVectorSizes && (reducedTo ?? 0) > values.length) throw error(INVALID_VECTOR)
  if (!call.hasMore) throw misfit(call)
  const name = call.next()
  const addition: Addition = { values, reducedTo, name, quantization: 'int8', m: M_LIMITS.usual, attributes: undefined }
  while (call.hasMore) readOption(call, addition)
  return addition
}

function layoutFor(call: Call, { values, reducedTo, quantization, m }: Addition): Layout {
  if (reducedTo === undefined) return { quantization, m, dimensions: values.length, projection: undefined }
  reserveElements(call, reducedTo * values.length, FLOAT_BYTES)
  return { quantization, m, dimensions: reducedTo, projection: Projection.between(values.length, reducedTo) }
}

/** Every VADD must repeat the options of the first. */
function checkFit({ values, reducedTo, quantization, m }: Addition, layout: Layout): void {
  const { dimensions, projection } = layout
  if (quantization !== layout.quantization) throw error('asked quantization mismatch with existing vector set')
  if (m !== layout.m) throw error('asked M value mismatch with existing vector set')
  if ((projection ? reducedTo : values.length) !== dimensions) throw dimensionMismatch(values.length, dimensions)
  if (reducedTo === undefined) return
  if (!projection) throw error('cannot add projection to existing set without projection')
  if (values.length !== projection.inputDimensions) throw projectionMismatch(values.length, projection.inputDimensions)
}

/** Returns whether the element is new. */
function addTo(set: VectorSet, { name, values, attributes }: Addition): boolean {
  const previous = set.get(name)
  const vector = set.quantizer.store(set.layout.projection?.apply(values) ?? values)
  // Empty attributes remove those of an element that exists, but a new one keeps them.
  const removesAttributes = previous !== undefined && attributes === ''
  set.add(name, vector, removesAttributes ? undefined : (attributes ?? previous?.attributes))
  return !previous
}

export const writingHandlers: Handlers<'features'> = {
  vadd(call) {
    expectArguments(call, 4, Infinity)
    const key = call.next()
    const addition = readAddition(call)
    let isNew = false
    editSet(call, key, (existing) => {
      if (existing) checkFit(addition, existing.layout)
      const set = existing ?? new VectorSet(layoutFor(call, addition))
      isNew = addTo(set, addition)
      call.engine.features.use(vectorSets).numberOf(set)
      if (!existing) call.db.create(key, set, undefined)
      return true
    })
    return boolean(isNew)
  },

  vrem(call) {
    expectArguments(call, 2)
    const [key, name] = call.rest()
    const wasThere = editSet(call, key, (set) => {
      if (!set?.remove(name)) return false
      if (set.size === 0) call.db.deleteUnannounced(key)
      return true
    })
    return boolean(wasThere)
  },

  vsetattr(call) {
    expectArguments(call, 3)
    const [key, name, attributes] = call.rest()
    const isThere = editSet(call, key, (set) => {
      const element = set?.get(name)
      if (element) set!.setAttributes(element, attributes || undefined)
      return element !== undefined
    })
    return boolean(isThere)
  },
}
