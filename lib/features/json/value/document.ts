import type { Collection, Decoder } from '../../../structures/value'
import { toData } from '../data'
import { TYPE_NAME } from '../type-name'
import { toJsonText } from '../text/write'
import { bytesOf, isContainer, type Json, POINTER_BYTES } from './json'

/** The value of a key. A write gives it a new root, so a copy shares everything. */
export class JsonDocument implements Collection {
  readonly type = TYPE_NAME
  readonly encoding = 'raw'
  readonly outlivesElements = true

  constructor(public root: Json) {}

  get size(): number {
    return isContainer(this.root) ? this.root.size : 1
  }

  get footprint(): number {
    return POINTER_BYTES + bytesOf(this.root)
  }

  clone(): JsonDocument {
    return new JsonDocument(this.root)
  }

  rows(): string[][] {
    return [[toJsonText(this.root)]]
  }

  toData(decoder: Decoder): unknown {
    return toData(this.root, decoder)
  }
}
