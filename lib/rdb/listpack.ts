// A listpack: its size in bytes, its number of items, the items, and an end mark.
// Each item is followed by its own size, so that the list can be walked backwards.
import { type Int64, parseInt64 } from '../structures/numbers'
import { CorruptData } from './format'
import { RdbReader } from './reader'
import { RdbWriter } from './writer'

const HEADER_BYTES = 6
/** In place of a count that does not fit in the header. */
export const UNKNOWN_COUNT = 0xffff
export const END = 0xff

const Tag = { string6: 0x80, integer13: 0xc0, string12: 0xe0, string32: 0xf0, firstWideInteger: 0xf1 } as const
/** The bytes taken by the integers whose tags start at `firstWideInteger`. */
const INTEGER_WIDTHS = [2, 3, 4, 8]

const backLengthBytes = (size: number): number =>
  size < 128 ? 1 : size < 2 ** 14 - 1 ? 2 : size < 2 ** 21 - 1 ? 3 : size < 2 ** 28 - 1 ? 4 : 5

/** Seven bits of the size, highest first. Every byte but the first has its top bit set. */
const backLengthByte = (size: number, index: number, width: number): number =>
  ((size >>> (7 * (width - 1 - index))) & 0x7f) | (index > 0 ? 0x80 : 0)

/** The text of a signed little-endian integer of up to six bytes, or of eight. */
export function readPackedInteger(reader: RdbReader, width: number): string {
  const bytes = reader.bytes(width)
  return String(width === 8 ? bytes.readBigInt64LE() : bytes.readIntLE(0, width))
}

export function writePackedInteger(writer: RdbWriter, value: Int64, width: number): void {
  if (width === 8) writer.reserve(8).writeBigInt64LE(BigInt(value))
  else writer.reserve(width).writeIntLE(Number(value), 0, width)
}

export const fitsBits = (value: Int64, bits: number): boolean => value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1)

function readItem(reader: RdbReader): string {
  const text = (length: number): string => reader.bytes(length).toString('latin1')
  const tag = reader.byte()
  if (tag < Tag.string6) return String(tag)
  if (tag < Tag.integer13) return text(tag & 0x3f)
  if (tag < Tag.string12) return String(((((tag & 0x1f) << 8) | reader.byte()) << 19) >> 19)
  if (tag < Tag.string32) return text(((tag & 0x0f) << 8) | reader.byte())
  if (tag === Tag.string32) return text(reader.bytes(4).readUInt32LE())
  const width = INTEGER_WIDTHS.at(tag - Tag.firstWideInteger)
  if (width === undefined) throw new CorruptData(`unknown listpack encoding ${tag}`)
  return readPackedInteger(reader, width)
}

function writeInteger(writer: RdbWriter, value: Int64): void {
  if (value >= 0 && value < Tag.string6) writer.byte(Number(value))
  else if (fitsBits(value, 13)) writer.reserve(2).writeUInt16BE((Tag.integer13 << 8) | (Number(value) & 0x1fff))
  else {
    const index = INTEGER_WIDTHS.findIndex((width) => fitsBits(value, 8 * width))
    writer.byte(Tag.firstWideInteger + index)
    writePackedInteger(writer, value, INTEGER_WIDTHS[index])
  }
}

function writeText(writer: RdbWriter, text: string): void {
  if (text.length < 1 << 6) writer.byte(Tag.string6 | text.length)
  else if (text.length < 1 << 12) writer.reserve(2).writeUInt16BE((Tag.string12 << 8) | text.length)
  else {
    writer.byte(Tag.string32)
    writer.reserve(4).writeUInt32LE(text.length)
  }
  writer.raw(text)
}

/** The items, with integers as their text. Throws CorruptData unless every size and count agrees. */
export function decodeListpack(bytes: Buffer): string[] {
  if (bytes.length <= HEADER_BYTES || bytes.readUInt32LE() !== bytes.length || bytes.at(-1) !== END)
    throw new CorruptData('a listpack is not of its stated size')
  const reader = new RdbReader(bytes.subarray(HEADER_BYTES, -1))
  const items: string[] = []
  while (reader.remaining > 0) {
    const start = reader.position
    items.push(readItem(reader))
    const size = reader.position - start
    for (let index = 0, width = backLengthBytes(size); index < width; index++) {
      if (reader.byte() !== backLengthByte(size, index, width))
        throw new CorruptData('a listpack item is not of its stated size')
    }
  }
  const count = bytes.readUInt16LE(4)
  if (count !== UNKNOWN_COUNT && count !== items.length) throw new CorruptData('a listpack has a wrong item count')
  return items
}

/** Text that is a 64-bit integer is stored as one, as Redis stores it. */
export function encodeListpack(items: readonly string[]): Buffer {
  const writer = new RdbWriter()
  writer.reserve(HEADER_BYTES)
  for (const item of items) {
    const start = writer.size
    const integer = parseInt64(item)
    if (integer === undefined) writeText(writer, item)
    else writeInteger(writer, integer)
    const size = writer.size - start
    for (let index = 0, width = backLengthBytes(size); index < width; index++)
      writer.byte(backLengthByte(size, index, width))
  }
  writer.byte(END)
  const bytes = writer.written
  bytes.writeUInt32LE(bytes.length)
  bytes.writeUInt16LE(Math.min(items.length, UNKNOWN_COUNT), 4)
  return bytes
}
