// The first chunk of BF.SCANDUMP: all of a filter but its bits, as packed little-endian numbers.
import { reserve } from '../../../engine/heap'
import { check, IMPOSSIBLE_BYTES, sum } from '../sketch'
import { BloomFilter, emptyLayer, growthOf } from './filter'
import { isSound, type Shape } from './layer'

const OPENING_BYTES = 20
const LAYER_BYTES = 53

export function headerOf(filter: BloomFilter): string {
  const header = Buffer.alloc(OPENING_BYTES + LAYER_BYTES * filter.layers.length)
  let at = header.writeBigUInt64LE(BigInt(filter.items))
  for (const field of [filter.layers.length, filter.options, filter.growth.expansion]) {
    at = header.writeUInt32LE(field, at)
  }
  for (const layer of filter.layers) {
    for (const field of [layer.bytes.length, layer.bits, layer.items]) at = header.writeBigUInt64LE(BigInt(field), at)
    at = header.writeDoubleLE(layer.errorRate, at)
    at = header.writeDoubleLE(layer.bitsPerItem, at)
    at = header.writeUInt32LE(layer.hashes, at)
    at = header.writeBigUInt64LE(BigInt(layer.capacity), at)
    at = header.writeUInt8(0, at)
  }
  return header.toString('latin1')
}

function readLayer(fields: Buffer): Shape & { items: number } {
  const countAt = (at: number): number => Number(fields.readBigUInt64LE(at))
  const layer = {
    bits: countAt(8),
    items: countAt(16),
    errorRate: fields.readDoubleLE(24),
    bitsPerItem: fields.readDoubleLE(32),
    hashes: fields.readUInt32LE(40),
    capacity: countAt(44),
  }
  const fits = isSound(layer) && countAt(0) * 8 === layer.bits && fields[52] === 0
  check(fits && layer.bits / 8 < IMPOSSIBLE_BYTES, "a Bloom filter's sizes do not fit")
  return layer
}

/** A filter whose bits are all clear. Throws CorruptData. */
export function filterFromHeader(header: Buffer): BloomFilter {
  const count = (header.length - OPENING_BYTES) / LAYER_BYTES
  check(count >= 1 && count === header.readUInt32LE(8), 'a header has the wrong length')
  const growth = growthOf(header.readUInt32LE(12), header.readUInt32LE(16))
  const layers = Array.from({ length: count }, (_, i) => readLayer(header.subarray(OPENING_BYTES + i * LAYER_BYTES)))
  check(sum(layers.map(({ items }) => items)) === Number(header.readBigUInt64LE()), "a header's counts do not fit")
  reserve(sum(layers.map(({ bits }) => bits / 8)))
  return new BloomFilter(
    growth,
    layers.map((layer) => ({ ...emptyLayer(layer), items: layer.items })),
  )
}
