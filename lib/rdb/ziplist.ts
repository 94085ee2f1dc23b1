// The packed forms that came before the listpack. Redis still loads them, but no longer writes them.
import { CorruptData } from './format'
import { END, readPackedInteger, UNKNOWN_COUNT } from './listpack'
import { RdbReader } from './reader'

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
