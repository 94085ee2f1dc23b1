// An intset: the width of its integers, their number, and the integers in rising order.
import { CorruptData } from './format'
import { fitsBits, readPackedInteger, writePackedInteger } from './listpack'
import { RdbReader } from './reader'
import { RdbWriter } from './writer'

const WIDTHS = [2, 4, 8]

export function decodeIntset(bytes: Buffer): string[] {
  const reader = new RdbReader(bytes)
  const [width, count] = [reader.bytes(4).readUInt32LE(), reader.bytes(4).readUInt32LE()]
  if (!WIDTHS.includes(width) || width * count !== reader.remaining)
    throw new CorruptData('an intset is not of its stated size')
  const members = Array.from({ length: count }, () => readPackedInteger(reader, width))
  if (members.some((member, index) => index > 0 && BigInt(member) <= BigInt(members[index - 1])))
    throw new CorruptData('an intset is out of order')
  return members
}

/** `members` must be in rising order. */
export function encodeIntset(members: readonly string[]): Buffer {
  const integers = members.map(BigInt)
  const width = WIDTHS.find((bytes) => integers.every((integer) => fitsBits(integer, 8 * bytes)))!
  const writer = new RdbWriter()
  writer.reserve(4).writeUInt32LE(width)
  writer.reserve(4).writeUInt32LE(integers.length)
  for (const integer of integers) writePackedInteger(writer, integer, width)
  return writer.written
}
