import { error } from '../../../engine/errors'
import type { ModuleReader, ModuleWriter } from '../../../rdb/module-value'
import { allocate, check, copyOf, Sketch, sum } from '../sketch'
import { type Hashes, hashesOf, holds, isSound, type Layer, mark, type Shape, shapeFor } from './layer'

/** Each layer has this share of the error rate of the one before, so that the sum stays within what was asked for. */
const TIGHTENING = 0.5

/** The stored options of every filter that Redis 8 makes: sizes are not powers of two, and hashes have 64 bits. */
const SCALING_OPTIONS = 5
const FIXED_OPTIONS = 13

const FILTER_BYTES = 32
const LAYER_BYTES = 64

export const emptyLayer = (shape: Shape): Layer => ({ ...shape, bytes: allocate(shape.bits / 8), items: 0 })

export interface Growth {
  readonly scales: boolean
  readonly expansion: number
}

export function growthOf(options: number, expansion: number): Growth {
  check(options === SCALING_OPTIONS || options === FIXED_OPTIONS, `a Bloom filter has the options ${options}`)
  check(expansion > 0 || options === FIXED_OPTIONS, 'a Bloom filter scales by 0')
  return { scales: options === SCALING_OPTIONS, expansion }
}

/** A scalable Bloom filter, after Almeida, Baquero, Preguiça and Hutchison: when a layer is full, a larger one follows. */
export class BloomFilter extends Sketch {
  readonly kind = 'bloom'
  private layerBytes: number

  constructor(
    readonly growth: Growth,
    readonly layers: Layer[],
  ) {
    super()
    this.layerBytes = sum(layers.map(({ bytes }) => LAYER_BYTES + bytes.length))
  }

  static create(capacity: number, errorRate: number, growth: Growth): BloomFilter {
    const firstRate = growth.scales ? errorRate * TIGHTENING : errorRate
    if (firstRate === 0) throw error('could not create filter')
    return new BloomFilter(growth, [emptyLayer(shapeFor(capacity, firstRate))])
  }

  static read(reader: ModuleReader): BloomFilter {
    const [items, layerCount] = [reader.count(), reader.count()]
    const growth = growthOf(reader.count(), reader.count())
    const layers: Layer[] = []
    while (layers.length < layerCount) {
      const [capacity, errorRate, hashes] = [reader.count(), reader.double(), reader.count()]
      const [bitsPerItem, bits, powerOfTwo] = [reader.double(), reader.count(), reader.count()]
      const shape = { capacity, errorRate, hashes, bitsPerItem, bits }
      const bytes = copyOf(reader.blob())
      check(isSound(shape) && powerOfTwo === 0 && bytes.length * 8 === bits, "a Bloom filter's sizes do not fit")
      layers.push({ ...shape, bytes, items: reader.count() })
    }
    const filter = new BloomFilter(growth, layers)
    check(layerCount > 0 && filter.items === items, "a Bloom filter's counts do not fit")
    return filter
  }

  get footprint(): number {
    return FILTER_BYTES + this.layerBytes
  }

  get items(): number {
    return sum(this.layers.map(({ items }) => items))
  }

  get options(): number {
    return this.growth.scales ? SCALING_OPTIONS : FIXED_OPTIONS
  }

  has(item: string): boolean {
    return this.holds(hashesOf(item))
  }

  /** Returns whether the item is new. Throws CommandError if there is no room for it. */
  add(item: string): boolean {
    const hashes = hashesOf(item)
    if (this.holds(hashes)) return false
    let layer = this.layers.at(-1)!
    if (layer.items >= layer.capacity) layer = this.grow(layer)
    mark(layer, hashes)
    layer.items++
    return true
  }

  clone(): BloomFilter {
    const layers = this.layers.map((layer) => ({ ...layer, bytes: copyOf(layer.bytes) }))
    return new BloomFilter(this.growth, layers)
  }

  write(writer: ModuleWriter): void {
    for (const field of [this.items, this.layers.length, this.options, this.growth.expansion]) writer.integer(field)
    for (const layer of this.layers) {
      writer.integer(layer.capacity)
      writer.double(layer.errorRate)
      writer.integer(layer.hashes)
      writer.double(layer.bitsPerItem)
      writer.integer(layer.bits)
      writer.integer(0)
      writer.string(layer.bytes)
      writer.integer(layer.items)
    }
  }

  private holds(hashes: Hashes): boolean {
    return this.layers.some((layer) => holds(layer, hashes))
  }

  private grow(last: Layer): Layer {
    if (!this.growth.scales) throw error('non scaling filter is full')
    const errorRate = last.errorRate * TIGHTENING
    if (errorRate === 0) throw error('problem inserting into filter')
    const layer = emptyLayer(shapeFor(last.capacity * this.growth.expansion, errorRate))
    this.layers.push(layer)
    this.layerBytes += LAYER_BYTES + layer.bytes.length
    return layer
  }
}
