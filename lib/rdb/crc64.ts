// CRC-64/Jones, reflected, in two 32-bit halves.
const POLYNOMIAL_LOW = 0xac4bc9b5
const POLYNOMIAL_HIGH = 0x95ac9329

let table: Int32Array | undefined

function buildTable(): Int32Array {
  const entries = new Int32Array(512)
  for (let byte = 0; byte < 256; byte++) {
    let low = byte
    let high = 0
    for (let bit = 0; bit < 8; bit++) {
      const mask = -(low & 1)
      low = ((low >>> 1) | (high << 31)) ^ (POLYNOMIAL_LOW & mask)
      high = (high >>> 1) ^ (POLYNOMIAL_HIGH & mask)
    }
    entries[2 * byte] = low
    entries[2 * byte + 1] = high
  }
  return entries
}

/** The checksum as the eight bytes that end an RDB file or a DUMP payload. */
export function crc64(bytes: Uint8Array): Buffer {
  const entries = (table ??= buildTable())
  let low = 0
  let high = 0
  for (let i = 0; i < bytes.length; i++) {
    const at = 2 * ((low ^ bytes[i]) & 0xff)
    low = ((low >>> 8) | (high << 24)) ^ entries[at]
    high = (high >>> 8) ^ entries[at + 1]
  }
  const checksum = Buffer.alloc(8)
  checksum.writeInt32LE(low, 0)
  checksum.writeInt32LE(high, 4)
  return checksum
}
