import { Dict } from '../../../structures/dict'
import { RankTree } from '../../../structures/rank-tree'
import type { Collection, Decoder } from '../../../structures/value'
import { type Element, HIGHEST_LEVEL, levelOf } from './element'
import { Graph } from './graph'
import type { Projection } from './projection'
import { bytesOf, type Quantization, type Quantizer, QUANTIZERS, type StoredVector } from './vector'

export const M_LIMITS = { least: 4, usual: 16, most: 4096 } as const

// Fitted to MEMORY USAGE.
const SET_BYTES = 1815
const NODE_BYTES = 388
const BYTES_FOR_EACH_M = 18.67

/** What the first VADD settles. */
export interface Layout {
  readonly quantization: Quantization
  /** Of the stored vectors, and so after any projection. */
  readonly dimensions: number
  /** The most links of an element in each upper layer of the graph. */
  readonly m: number
  readonly projection: Projection | undefined
}

export class VectorSet implements Collection {
  readonly type = 'vectorset'
  readonly encoding = 'raw'
  readonly refusesCopy = true
  readonly quantizer: Quantizer
  /** Its number among the server's vector sets, once it has been given one. */
  uid: number | undefined = undefined
  lastId = 0
  attributeCount = 0
  /** In the order of their ids. */
  private readonly byName = new Dict<Element>()
  private readonly countByLevel = new Array<number>(HIGHEST_LEVEL + 1).fill(0)
  private textBytes = 0
  // Each of these is built when it is first needed.
  private sortedNames: RankTree | undefined = undefined
  private graph: Graph | undefined = undefined

  constructor(readonly layout: Layout) {
    this.quantizer = QUANTIZERS[layout.quantization]
  }

  get size(): number {
    return this.byName.size
  }

  get footprint(): number {
    const { dimensions, m, projection } = this.layout
    const elementBytes = NODE_BYTES + Math.round(m * BYTES_FOR_EACH_M) + this.quantizer.byteLength(dimensions)
    return SET_BYTES + (projection?.matrix.byteLength ?? 0) + this.size * elementBytes + this.textBytes
  }

  get highestLevel(): number {
    return this.countByLevel.findLastIndex((count) => count > 0)
  }

  /** Every entry has the score 0. */
  get names(): RankTree {
    if (this.sortedNames) return this.sortedNames
    this.sortedNames = new RankTree()
    for (const name of this.byName.keys()) this.sortedNames.insert(name, 0)
    return this.sortedNames
  }

  get(name: string): Element | undefined {
    return this.byName.get(name)
  }

  nameAt(position: number): string {
    return this.byName.keyAt(position)
  }

  /** The oldest first. */
  elements(): IterableIterator<Element> {
    return this.byName.values()
  }

  /** Puts a new element in place of any that has the name. */
  add(name: string, vector: StoredVector, attributes: string | undefined): void {
    this.remove(name)
    const id = this.lastId + 1
    this.append({ name, id, level: levelOf(id), vector, attributes })
  }

  /** Takes an element whose name is new, and whose id is the highest yet. */
  append(element: Element): void {
    this.byName.set(element.name, element)
    this.sortedNames?.insert(element.name, 0)
    this.lastId = element.id
    this.count(element, 1)
  }

  remove(name: string): boolean {
    const element = this.byName.get(name)
    if (!element) return false
    this.byName.delete(name)
    this.sortedNames?.remove(name, 0)
    this.graph = undefined
    this.count(element, -1)
    return true
  }

  setAttributes(element: Element, attributes: string | undefined): void {
    this.count(element, -1)
    element.attributes = attributes
    this.count(element, 1)
  }

  distance(a: StoredVector, b: StoredVector): number {
    return this.quantizer.distance(a, b, this.layout.dimensions)
  }

  valuesOf({ vector }: Element): Float32Array {
    return this.quantizer.expand(vector, this.layout.dimensions)
  }

  /** By layer, from the lowest. The graph depends on the elements alone, and not on when it was asked for. */
  neighboursOf(element: Element): Element[][] {
    const graph = (this.graph ??= new Graph(this.layout.m, (a, b) => this.distance(a, b)))
    if (graph.size < this.size) for (const each of this.elements()) graph.add(each)
    return graph.neighboursOf(element)
  }

  clone(): VectorSet {
    const copy = new VectorSet(this.layout)
    for (const element of this.elements()) copy.append({ ...element })
    copy.lastId = this.lastId
    copy.uid = this.uid
    return copy
  }

  *rows(): Iterable<readonly string[]> {
    const { quantization, dimensions, m, projection } = this.layout
    yield [quantization, `${dimensions}`, `${m}`, projection ? bytesOf(projection.matrix) : '']
    for (const name of [...this.byName.keys()].sort()) {
      const { vector, attributes } = this.byName.get(name)!
      yield [name, bytesOf(vector.data), `${vector.norm}`, `${vector.range}`, attributes ?? '']
    }
  }

  toData(decoder: Decoder): unknown {
    const { quantization, m, projection } = this.layout
    const object = (fields: Record<string, unknown>): unknown =>
      decoder.object(Object.entries(fields).filter(([, value]) => value !== undefined))
    const describe = (element: Element): unknown =>
      object({
        vector: decoder.array(this.valuesOf(element)),
        attributes: element.attributes ? decoder.value(element.attributes) : undefined,
        norm: element.vector.norm,
        range: quantization === 'int8' ? element.vector.range : undefined,
      })
    const elements = decoder.object(Array.from(this.elements(), (element) => [element.name, describe(element)]))
    return object({ $vectorset: object({ quantization, m, inputDimensions: projection?.inputDimensions, elements }) })
  }

  private count({ name, level, attributes }: Element, change: 1 | -1): void {
    this.countByLevel[level] += change
    this.textBytes += change * (name.length + (attributes?.length ?? 0))
    if (attributes !== undefined) this.attributeCount += change
  }
}
