import { toBuffer } from './bytes'
import { type DoubleFormat, formatDouble } from './double-text'
import { type CommandError, inPairs, isArrayReply, type Reply, type TaggedReply } from './reply'

export type Protocol = 2 | 3

/** Text is sealed into a buffer at this length, so that no reply meets V8's limit on strings. */
const CHUNK_BYTES = 1 << 20

/** A line ends at the first CR or LF, so neither may appear inside one. */
const oneLine = (text: string): string => text.replace(/[\r\n]/g, ' ')

/** Encodes replies as RESP2 or RESP3, and holds the bytes until they are taken. */
export class ReplyWriter {
  private text = ''
  private chunks: Buffer[] = []
  private chunkBytes = 0

  constructor(private readonly doubleFormat: DoubleFormat = formatDouble) {}

  get length(): number {
    return this.chunkBytes + this.text.length
  }

  /** Hands over everything written so far. */
  take(): Buffer[] {
    this.seal()
    const { chunks } = this
    this.chunks = []
    this.chunkBytes = 0
    return chunks
  }

  append(chunks: readonly Buffer[]): void {
    this.seal()
    for (const chunk of chunks) {
      this.chunks.push(chunk)
      this.chunkBytes += chunk.length
    }
  }

  /** Appends bytes that are already encoded. */
  writeRaw(bytes: string): void {
    if (this.text.length + bytes.length > CHUNK_BYTES) this.seal()
    this.text += bytes
  }

  write(reply: Reply, protocol: Protocol): void {
    if (typeof reply === 'string') this.writeBlob('$', reply)
    else if (typeof reply !== 'object') this.writeRaw(`:${reply}\r\n`)
    else if (reply === null) this.writeRaw(protocol === 3 ? '_\r\n' : '$-1\r\n')
    else if (isArrayReply(reply)) this.writeAll(`*${reply.length}\r\n`, reply, protocol)
    else this.writeTagged(reply, protocol)
  }

  private writeTagged(reply: TaggedReply | CommandError, protocol: Protocol): void {
    const resp3 = protocol === 3
    switch (reply.kind) {
      case 'status':
        return this.writeRaw(reply.text === 'OK' ? '+OK\r\n' : `+${oneLine(reply.text)}\r\n`)
      case 'error':
        return this.writeRaw(`-${oneLine(reply.message)}\r\n`)
      case 'double':
        return this.writeNumeric(',', reply.text ?? this.doubleFormat(reply.value), resp3)
      case 'bignumber':
        return this.writeNumeric('(', oneLine(reply.text), resp3)
      case 'verbatim':
        return resp3 ? this.writeBlob('=', `${reply.format}:${reply.text}`) : this.writeBlob('$', reply.text)
      case 'boolean':
        return this.writeRaw(resp3 ? `#${reply.value ? 't' : 'f'}\r\n` : `:${Number(reply.value)}\r\n`)
      case 'null-array':
        return this.writeRaw(resp3 ? '_\r\n' : '*-1\r\n')
      case 'map':
      case 'keyed':
        if (resp3) return this.writeAll(`%${reply.items.length / 2}\r\n`, reply.items, protocol)
        return this.write(reply.kind === 'map' ? reply.items : inPairs(reply.items), protocol)
      case 'pairs':
        return this.write(resp3 ? inPairs(reply.items) : reply.items, protocol)
      case 'set':
        return this.writeAll(`${resp3 ? '~' : '*'}${reply.items.length}\r\n`, reply.items, protocol)
      case 'push':
        return this.writeAll(`${resp3 ? '>' : '*'}${reply.items.length}\r\n`, reply.items, protocol)
      case 'sequence':
        return this.writeAll('', reply.items, protocol)
      case 'attribute':
        if (resp3) this.writeAll(`|${reply.items.length / 2}\r\n`, reply.items, protocol)
        return this.write(reply.reply, protocol)
    }
  }

  private writeAll(header: string, items: readonly Reply[], protocol: Protocol): void {
    this.writeRaw(header)
    for (const item of items) this.write(item, protocol)
  }

  private writeNumeric(marker: string, text: string, resp3: boolean): void {
    if (resp3) this.writeRaw(`${marker}${text}\r\n`)
    else this.writeBlob('$', text)
  }

  private writeBlob(marker: string, bytes: string): void {
    if (bytes.length < CHUNK_BYTES) return this.writeRaw(`${marker}${bytes.length}\r\n${bytes}\r\n`)
    this.writeRaw(`${marker}${bytes.length}\r\n`)
    this.writeRaw(bytes)
    this.writeRaw('\r\n')
  }

  private seal(): void {
    if (this.text === '') return
    this.chunks.push(toBuffer(this.text))
    this.chunkBytes += this.text.length
    this.text = ''
  }
}
