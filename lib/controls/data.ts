import type { TimeSeriesData } from '../features/time-series/shape'
import type { Scalar } from './text'

/** A value that expires after `$ttl` milliseconds. */
export interface Expiring<T> {
  /** The value, in its usual shape. */
  $value: T
  /** In milliseconds from now. */
  $ttl: number
}

/** Bytes, in a form that JSON can hold. */
export interface Base64 {
  /** The bytes, in base64. */
  $base64: string
}

/** A probabilistic value, as `server.dump` gives it. */
export interface Saved {
  /** Its encoding, in base64. */
  state: string
}

/** A string value, or an element of a collection. */
export type Item = Scalar | Base64
/** The fields of a hash. */
export type Fields = { [field: string]: Item | boolean | Expiring<Item> }

/** The components of a vector. */
type Vector = readonly number[] | Float32Array | Float64Array

/** A vector set, as `server.load` takes it. */
export interface VectorSetData {
  /** By name. `server.dump` adds `norm` and `range`, with which a vector loads exactly as it was stored. */
  elements: { [name: string]: Vector | { vector: Vector; attributes?: Item | object; norm?: number; range?: number } }
  /** How vectors are stored. The default is `'int8'`. */
  quantization?: 'int8' | 'f32' | 'bin'
  /** The option M of VADD. The default is 16. */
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

/** The options of `server.load`. */
export interface LoadOptions {
  /** The database to load into. The default is 0. */
  db?: number
  /** Text to put before every key. */
  keyPrefix?: string
}

/** The options of `server.dump`. */
export interface DumpOptions {
  /** The database to copy. The default is 0. */
  db?: number
  /** Wraps each value and hash field that expires as `{ $value, $ttl }`. */
  ttl?: boolean
}
