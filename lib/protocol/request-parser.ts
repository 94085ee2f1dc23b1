import { constants } from 'node:buffer'
import { beforeNul } from './bytes'
import { splitWords } from './quoting'

/** The input is not RESP. The connection cannot continue after it. */
export class ProtocolError extends Error {}

export interface RequestLimits {
  readonly maxBulkLength: number
  /** A client that has yet to authenticate may send only small requests. */
  readonly isRestricted: boolean
}

const CR = 13
export const LF = 10
const STAR = 42
const DOLLAR = 36
const MINUS = 45
const ZERO = 48
const MAX_LINE_BYTES = 64 * 1024
const MAX_ARGUMENTS = 2 ** 31 - 1
const RESTRICTED_ARGUMENTS = 10
const RESTRICTED_BULK_BYTES = 16384
/** V8 copies a slice of a string up to this length. A longer one would refer to the whole. */
const LONGEST_COPIED_SLICE = 12
const EMPTY: Buffer = Buffer.alloc(0)

/**
 * Turns a byte stream into commands, in RESP or inline form. It allocates only for bytes that have
 * arrived, and each argument is a copy, so a stored value never keeps its request alive.
 */
export class RequestParser {
  private buffer = EMPTY
  private offset = 0
  /** `buffer` as a string, once a short argument has been read from it. */
  private text: string | undefined = undefined
  /** Input that is not joined to `buffer` until it is needed, so a large value is copied once. */
  private backlog: Buffer[] = []
  private backlogBytes = 0
  private argv: string[] = []
  private missingArguments = 0
  private bulkLength = -1

  constructor(private readonly limits: RequestLimits) {}

  /** Bytes received and not yet parsed. */
  get bufferedBytes(): number {
    return this.buffer.length - this.offset + this.backlogBytes
  }

  feed(chunk: Buffer): void {
    if (this.bufferedBytes === 0) this.startOn(chunk)
    else {
      this.backlog.push(chunk)
      this.backlogBytes += chunk.length
    }
  }

  /** The next whole command, or undefined until more input arrives. Throws ProtocolError. */
  next(): string[] | undefined {
    for (;;) {
      const argv = this.parse()
      if (argv) return argv
      if (this.bufferedBytes === 0) this.startOn(EMPTY)
      if (this.backlogBytes === 0 || this.bufferedBytes < this.bulkLength + 2) return undefined
      this.startOn(Buffer.concat([this.buffer.subarray(this.offset), ...this.backlog]))
      this.backlogBytes = 0
      this.backlog = []
    }
  }

  private startOn(buffer: Buffer): void {
    this.buffer = buffer
    this.offset = 0
    this.text = undefined
  }

  /** Each conversion is a call into Node, so short arguments share one. */
  private copy(start: number, end: number): string {
    const { buffer } = this
    if (end - start > LONGEST_COPIED_SLICE || buffer.length > MAX_LINE_BYTES)
      return buffer.toString('latin1', start, end)
    return (this.text ??= buffer.toString('latin1')).slice(start, end)
  }

  private parse(): string[] | undefined {
    while (this.missingArguments === 0) {
      if (this.offset === this.buffer.length) return undefined
      if (this.buffer[this.offset] === STAR) {
        if (!this.readArgumentCount()) return undefined
      } else {
        const words = this.readInline()
        if (words?.length !== 0) return words
      }
    }
    for (; this.missingArguments > 0; this.missingArguments--) {
      if (this.bulkLength < 0 && !this.readBulkLength()) return undefined
      const end = this.offset + this.bulkLength
      if (end + 2 > this.buffer.length) return undefined
      this.argv.push(this.copy(this.offset, end))
      this.offset = end + 2
      this.bulkLength = -1
    }
    const { argv } = this
    this.argv = []
    return argv
  }

  private readInline(): string[] | undefined {
    const end = this.buffer.indexOf(LF, this.offset)
    if (end < 0) return this.awaitLine('too big inline request')
    const words = splitWords(beforeNul(this.buffer.toString('latin1', this.offset, end)))
    if (!words) throw new ProtocolError('unbalanced quotes in request')
    this.offset = end + 1
    return words
  }

  private readArgumentCount(): boolean {
    const count = this.readHeader('too big mbulk count string')
    if (count === undefined) return false
    if (!(count <= MAX_ARGUMENTS)) throw new ProtocolError('invalid multibulk length')
    if (count > RESTRICTED_ARGUMENTS && this.limits.isRestricted) {
      throw new ProtocolError('unauthenticated multibulk length')
    }
    this.missingArguments = Math.max(count, 0)
    return true
  }

  private readBulkLength(): boolean {
    const marker = this.buffer[this.offset]
    const length = this.readHeader('too big bulk count string')
    if (length === undefined) return false
    if (marker !== DOLLAR) throw new ProtocolError(`expected '$', got '${String.fromCharCode(marker)}'`)
    if (!(length >= 0 && length <= this.limits.maxBulkLength)) throw new ProtocolError('invalid bulk length')
    if (length > RESTRICTED_BULK_BYTES && this.limits.isRestricted) {
      throw new ProtocolError('unauthenticated bulk length')
    }
    if (length > constants.MAX_STRING_LENGTH) {
      throw new ProtocolError(`ioredis-double takes arguments of at most ${constants.MAX_STRING_LENGTH} bytes`)
    }
    this.bulkLength = length
    return true
  }

  /** Consumes a line such as `$12`. Returns its number, NaN if it holds none, or undefined if it is incomplete. */
  private readHeader(tooLong: string): number | undefined {
    const { buffer } = this
    let end = this.offset
    while (end < buffer.length && buffer[end] !== CR) end++
    if (end + 1 >= buffer.length) return this.awaitLine(tooLong)

    const negative = buffer[this.offset + 1] === MINUS
    const start = this.offset + (negative ? 2 : 1)
    const isPadded = buffer[start] === ZERO && (negative || end > start + 1)
    let value = start >= end || isPadded ? NaN : 0
    for (let at = start; at < end; at++) {
      const digit = buffer[at] - ZERO
      value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN
    }
    this.offset = end + 2
    return negative ? -value : value
  }

  private awaitLine(tooLong: string): undefined {
    if (this.buffer.length - this.offset > MAX_LINE_BYTES) throw new ProtocolError(tooLong)
    return undefined
  }
}
