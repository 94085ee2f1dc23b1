// What the five kinds of value have in common.
import { heapExhausted } from '../../engine/errors'
import { reserve } from '../../engine/heap'
import { CorruptData } from '../../rdb/format'
import { ModuleWriter } from '../../rdb/module-value'
import { RdbWriter } from '../../rdb/writer'
import { OBJECT_BYTES } from '../../structures/footprint/allocation'
import type { Collection, Decoder } from '../../structures/value'
import { type Kind, TYPE_NAMES } from './kinds'

/** No machine gives Redis this much at once, so from here on the reply is Redis's own for a lack of memory. */
export const IMPOSSIBLE_BYTES = 2 ** 40
/** The most that SCANDUMP gives at a time. */
export const CHUNK_BYTES = 2 ** 24
const LONGEST_BUFFER = 2 ** 32 - 1

/** Zeroed bytes with an ArrayBuffer of their own. Throws CommandError if there is no room. */
export function allocate(bytes: number): Buffer {
  if (bytes > LONGEST_BUFFER) throw heapExhausted()
  reserve(bytes)
  return Buffer.alloc(bytes)
}

/** A copy with an ArrayBuffer of its own. */
export const copyOf = (bytes: Uint8Array): Buffer => Buffer.from(new Uint8Array(bytes).buffer)

export const wordsOf = (bytes: Buffer): Uint32Array => new Uint32Array(bytes.buffer, 0, bytes.length / 4)

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0)

/** For the readers of encodings. */
export function check(isSound: boolean, what: string): void {
  if (!isSound) throw new CorruptData(what)
}

/** The part that holds byte `offset` of parts laid end to end, and the place in it. */
export function locate(parts: readonly Buffer[], offset: number): { part: Buffer; start: number } | undefined {
  let start = offset
  for (const part of parts) {
    if (start >= 0 && start < part.length) return { part, start }
    start -= part.length
  }
  return undefined
}

export abstract class Sketch implements Collection {
  abstract readonly kind: Kind
  abstract readonly footprint: number
  readonly encoding = 'raw'
  /** It keeps no elements, and counts as one. */
  readonly size = 1
  readonly refusesCopy = true
  /** MEMORY USAGE leaves out the header of a module's value. */
  readonly overstatedBytes = -OBJECT_BYTES

  get type(): string {
    return TYPE_NAMES[this.kind]
  }

  abstract clone(): Sketch

  /** Writes the fields of Redis's encoding. */
  abstract write(writer: ModuleWriter): void

  rows(): string[][] {
    return [[this.encoded().toString('latin1')]]
  }

  toData(decoder: Decoder): unknown {
    return decoder.object([[`$${this.kind}`, decoder.object([['state', this.encoded().toString('base64')]])]])
  }

  private encoded(): Buffer {
    const writer = new RdbWriter()
    this.write(new ModuleWriter(writer))
    return writer.written
  }
}
