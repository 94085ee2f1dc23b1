// What DUMP and FUNCTION DUMP give: RDB data, then the format's version and a checksum.
import { toBuffer } from '../protocol/bytes'
import { crc64 } from './crc64'
import { canRead, type RdbFormat, REDIS_8_FORMAT } from './format'
import { RdbReader } from './reader'
import { RdbWriter } from './writer'

const FOOTER_BYTES = 10

export function writePayload(write: (writer: RdbWriter) => void, format: RdbFormat = REDIS_8_FORMAT): string {
  const writer = new RdbWriter(format)
  write(writer)
  writer.reserve(2).writeUInt16LE(format.version)
  writer.raw(crc64(writer.written))
  return writer.written.toString('latin1')
}

/** A reader over the payload's data, or undefined if its version or checksum is wrong. */
export function openPayload(payload: string, format: RdbFormat = REDIS_8_FORMAT): RdbReader | undefined {
  const bytes = toBuffer(payload)
  if (bytes.length < FOOTER_BYTES) return undefined
  const version = bytes.readUInt16LE(bytes.length - FOOTER_BYTES)
  if (!canRead(format, version) || !crc64(bytes.subarray(0, -8)).equals(bytes.subarray(-8))) return undefined
  return Object.assign(new RdbReader(bytes.subarray(0, -FOOTER_BYTES)), { version })
}
