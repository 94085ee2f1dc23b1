import type { TimeSeriesData } from '../features/time-series/data'
import type { Scalar } from './text'

/** A value that expires after `$ttl` milliseconds. */
export interface Expiring<T> {
  $value: T
  $ttl: number
}

/** Bytes, in a form that JSON can hold. */
export interface Base64 {
  $base64: string
}

/** A probabilistic value, as `server.dump` gives it. `state` is its encoding in base64. */
export interface Saved {
  state: string
}

export type Item = Scalar | Base64
export type Fields = { [field: string]: Item | boolean | Expiring<Item> }

type Vector = readonly number[] | Float32Array | Float64Array

export interface VectorSetData {
  elements: { [name: string]: Vector | { vector: Vector; attributes?: Item | object; norm?: number; range?: number } }
  /** The default is `'int8'`. */
  quantization?: 'int8' | 'f32' | 'bin'
  m?: number
  /** The length of vectors before REDUCE. */
  inputDimensions?: number
}

/** One key's value. Each `$` form says the same as the one before it, in a way that JSON can. */
export type DataValue =
  | Item
  | readonly Item[]
  | ReadonlySet<Item>
  | { $set: readonly Item[] }
  | ReadonlyMap<Scalar, number | { score: number; value?: unknown }>
  | { $zset: { [member: string]: number | string } }
  | Fields
  | { $hash: Fields }
  | readonly (readonly [id: string, fields: readonly Item[]])[]
  | { $timeseries: TimeSeriesData<Item> }
  | { $stream: { [id: string]: { [field: string]: Item } } }
  | { $json: object }
  | { $jsonText: readonly [text: string] }
  | { $bloom: Saved }
  | { $cuckoo: Saved }
  | { $cms: Saved }
  | { $topk: Saved }
  | { $tdigest: Saved }
  | { $vectorset: VectorSetData }

/** What `server.load` takes and `server.dump` gives. */
export type Data = { [key: string]: DataValue | Expiring<DataValue> }

export interface LoadOptions {
  /** The default is 0. */
  db?: number
  /** Put before every key. */
  keyPrefix?: string
}

export interface DumpOptions {
  /** The default is 0. */
  db?: number
  /** Wraps each value and hash field that expires as `{ $value, $ttl }`. */
  ttl?: boolean
}
