// Long strings, made without surprises for the heap. V8 joins strings lazily: each `+` costs a node, however short the
// piece, and the bytes are copied only when something first reads them.
import { MEGABYTE, reserve } from '../../../engine/heap'
import { SLICE_LENGTH } from '../../../protocol/bytes'

const NODE_BYTES = 32
const PIECES_PER_BLOCK = 1024
const SHORT_LENGTH = 1024
const START = /^/

/** Matching makes V8 copy the pieces together, and drop the nodes. */
function flattened(text: string): string {
  START.test(text)
  // The subject of the last match stays alive.
  START.test('')
  return text
}

/** Takes the memory of a lazily joined string now, while it can be refused. */
export function solid(text: string): string {
  reserve(text.length)
  return text.length < SHORT_LENGTH ? text : flattened(text)
}

/** The result of `..`. Below a megabyte it stays lazy, so that appending in a loop is quick. */
export function concatenated(text: string): string {
  if (text.length >= MEGABYTE) return solid(text)
  reserve(NODE_BYTES + (text.length >> 2))
  return text
}

/** Call it before reading a string that may be such a result. */
export function reserveForReading(text: string): void {
  if (text.length < MEGABYTE) reserve(text.length >> 2)
}

/** Joins any number of pieces in about twice the memory of the result. */
export class TextBuilder {
  private blocks = ''
  private block = ''
  private pieces = 0

  get length(): number {
    return this.blocks.length + this.block.length
  }

  add(piece: string): void {
    this.block += piece
    if (++this.pieces < PIECES_PER_BLOCK) return
    reserve(NODE_BYTES + this.block.length)
    this.blocks += flattened(this.block)
    this.block = ''
    this.pieces = 0
  }

  /** Adds `change(text)`, for a change that treats each byte by itself. */
  addChanged(text: string, change: (slice: string) => string): void {
    for (let at = 0; at < text.length; at += SLICE_LENGTH) {
      const changed = change(text.slice(at, at + SLICE_LENGTH))
      reserve(changed.length)
      this.add(changed)
    }
  }

  finish(): string {
    reserve(this.pieces * NODE_BYTES)
    return solid(this.blocks + this.block)
  }
}
