// What DUMP and FUNCTION DUMP give: RDB data, then the format's version and a checksum.
import { toBuffer } from '../protocol/bytes'
import { crc64 } from './crc64'
import { RDB_VERSION } from './format'
import { RdbReader } from './reader'
import { RdbWriter } from './writer'

const FOOTER_BYTES = 10

export function writePayload(write: (writer: RdbWriter) => void): string {
  const writer = new RdbWriter()
  write(writer)
  writer.reserve(2).writeUInt16LE(RDB_VERSION)
  writer.raw(crc64(writer.written))
  return writer.written.toString('latin1')
}

/** A reader over the payload's data, or undefined if its version or checksum is wrong. */
export function openPayload(payload: string): RdbReader | undefined {
  const bytes = toBuffer(payload)
  if (bytes.length < FOOTER_BYTES || bytes.readUInt16LE(bytes.length - FOOTER_BYTES) > RDB_VERSION) return undefined
  if (!crc64(bytes.subarray(0, -8)).equals(bytes.subarray(-8))) return undefined
  return new RdbReader(bytes.subarray(0, -FOOTER_BYTES))
}
