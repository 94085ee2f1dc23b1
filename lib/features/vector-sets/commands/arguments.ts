import { error, wrongArity } from '../../../engine/errors'
import type { Call } from '../../../engine/handlers'
import { toBuffer } from '../../../protocol/bytes'
import type { CommandError } from '../../../protocol/reply'
import { parseDouble } from '../../../structures/numbers'
import { FLOAT_BYTES, memoryOf } from '../value/vector'

export const MOST_DIMENSIONS = 65_536
export const MOST_EFFORT = 1_000_000

export const INVALID_VECTOR = 'invalid vector specification'

export const misfit = ({ command }: Call): CommandError => wrongArity(command.spelledName)

/** Redis 8.0 declares no arity for these commands, and each checks its own. The counts leave the name out. */
export function expectArguments(call: Call, least: number, most = least): void {
  if (call.remaining < least || call.remaining > most) throw misfit(call)
}

export const dimensionMismatch = (given: number, wanted: number): CommandError =>
  error(`Vector dimension mismatch - got ${given} but set has ${wanted}`)

export const projectionMismatch = (given: number, wanted: number): CommandError =>
  error(`Input dimension mismatch for projection - got ${given} but projection expects ${wanted}`)

function readBlob(call: Call): Float32Array {
  const blob = call.next()
  if (blob === '' || blob.length % FLOAT_BYTES !== 0) throw error(INVALID_VECTOR)
  return new Float32Array(memoryOf(toBuffer(blob)))
}

function readValues(call: Call): Float32Array {
  const count = call.integerIn(1, call.remaining - 1, INVALID_VECTOR)
  return Float32Array.from(call.take(count), (text) => {
    const value = parseDouble(text)
    if (value === undefined) throw error(INVALID_VECTOR)
    return value
  })
}

/** Reads `FP32 blob` or `VALUES count value...`. */
export function readVector(call: Call): Float32Array {
  const form = call.remaining >= 2 ? call.keyword() : undefined
  if (form !== 'fp32' && form !== 'values') throw error(INVALID_VECTOR)
  const values = form === 'fp32' ? readBlob(call) : readValues(call)
  if (call.engine.traits.limitsVectorSizes && values.length > MOST_DIMENSIONS) throw error(INVALID_VECTOR)
  return values
}
