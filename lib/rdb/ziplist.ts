// The packed forms that came before the listpack. Redis still loads them, and wrote ziplists until 7.0.
import { parseInt64 } from '../structures/numbers'
import { CorruptData, type RdbFormat, Since } from './format'
import { encodeListpack, END, readPackedInteger, UNKNOWN_COUNT } from './listpack'
import { RdbReader } from './reader'
import { RdbWriter } from './writer'

const HEADER_BYTES = 10
const WIDE_LENGTH = 0xfe
const STRING_32 = 0x80
/** The tags from here to 0xfd stand for the integers 0 to 12. */
const ZERO = 0xf1
const INTEGER_WIDTHS: Record<number, number | undefined> = { 0xfe: 1, 0xc0: 2, 0xf0: 3, 0xd0: 4, 0xe0: 8 }

const readText = (reader: RdbReader, length: number): string => reader.bytes(length).toString('latin1')

function readLength(reader: RdbReader): number {
  const first = reader.byte()
  if (first === END) throw new CorruptData('a ziplist or zipmap ends early')
  return first === WIDE_LENGTH ? reader.bytes(4).readUInt32LE() : first
}

function readItem(reader: RdbReader): string {
  const tag = reader.byte()
  if (tag < 0x40) return readText(reader, tag)
  if (tag < STRING_32) return readText(reader, ((tag & 0x3f) << 8) | reader.byte())
  if (tag < 0xc0) return readText(reader, reader.bytes(4).readUInt32BE())
  const width = INTEGER_WIDTHS[tag]
  if (width !== undefined) return readPackedInteger(reader, width)
  if (tag >= ZERO && tag !== END) return String(tag - ZERO)
  throw new CorruptData(`unknown ziplist encoding ${tag}`)
}

/** The header gives the size, the offset of the last item and the count. Each item starts with the size of the one before. */
export function decodeZiplist(bytes: Buffer): string[] {
  if (bytes.length <= HEADER_BYTES || bytes.readUInt32LE() !== bytes.length || bytes.at(-1) !== END)
    throw new CorruptData('a ziplist is not of its stated size')
  const reader = new RdbReader(bytes.subarray(HEADER_BYTES, -1))
  const items: string[] = []
  let lastStart = 0
  while (reader.remaining > 0) {
    const start = reader.position
    if (readLength(reader) !== start - lastStart) throw new CorruptData('a ziplist item is not of its stated size')
    items.push(readItem(reader))
    lastStart = start
  }
  const count = bytes.readUInt16LE(8)
  if (count !== UNKNOWN_COUNT && count !== items.length) throw new CorruptData('a ziplist has a wrong item count')
  if (bytes.readUInt32LE(4) !== HEADER_BYTES + lastStart) throw new CorruptData('a ziplist has a wrong tail offset')
  return items
}

/** Each field followed by its value. */
export function decodeZipmap(bytes: Buffer): string[] {
  if (bytes.at(-1) !== END) throw new CorruptData('a zipmap has no end mark')
  const reader = new RdbReader(bytes.subarray(0, -1))
  const count = reader.byte()
  const items: string[] = []
  while (reader.remaining > 0) {
    items.push(readText(reader, readLength(reader)))
    const [length, padding] = [readLength(reader), reader.byte()]
    items.push(readText(reader, length))
    reader.bytes(padding)
  }
  if (count !== WIDE_LENGTH && 2 * count !== items.length) throw new CorruptData('a zipmap has a wrong field count')
  return items
}

const LARGEST_IN_TAG = 12
const INTEGER_TAGS = Object.entries(INTEGER_WIDTHS)
  .map(([tag, width]) => [Number(tag), width!])
  .sort(([, a], [, b]) => a - b)

function writeItem(writer: RdbWriter, item: string): void {
  const integer = parseInt64(item)
  if (integer === undefined) {
    // A ziplist gives a string's length as the RDB format does.
    writer.length(item.length)
    return writer.raw(item)
  }
  if (integer >= 0 && integer <= LARGEST_IN_TAG) return writer.byte(ZERO + Number(integer))
  const value = BigInt(integer)
  const [tag, width] = INTEGER_TAGS.find(([, bytes]) => BigInt.asIntN(8 * bytes, value) === value)!
  const bytes = Buffer.alloc(8)
  bytes.writeBigInt64LE(value)
  writer.byte(tag)
  writer.raw(bytes.subarray(0, width))
}

function encodeZiplist(items: readonly string[]): Buffer {
  const writer = new RdbWriter()
  writer.reserve(HEADER_BYTES)
  let lastStart = HEADER_BYTES
  for (const item of items) {
    const previousSize = writer.size - lastStart
    lastStart = writer.size
    writer.byte(Math.min(previousSize, WIDE_LENGTH))
    if (previousSize >= WIDE_LENGTH) writer.reserve(4).writeUInt32LE(previousSize)
    writeItem(writer, item)
  }
  writer.byte(END)
  const bytes = writer.written
  bytes.writeUInt32LE(bytes.length)
  bytes.writeUInt32LE(lastStart, 4)
  bytes.writeUInt16LE(Math.min(items.length, UNKNOWN_COUNT), 8)
  return bytes
}

export const hasListpacks = (format: RdbFormat): boolean => format.version >= Since.listpacks

/** Writes items as a listpack or, before there were any, as a ziplist. */
export function writePacked(writer: RdbWriter, items: readonly string[]): void {
  writer.string(hasListpacks(writer.format) ? encodeListpack(items) : encodeZiplist(items))
}
