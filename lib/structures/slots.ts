export const SLOT_COUNT = 16384

/** CRC-16/XMODEM. */
function crc16(bytes: string): number {
  let crc = 0
  for (let i = 0; i < bytes.length; i++) {
    crc ^= bytes.charCodeAt(i) << 8
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x11021 : 0)
  }
  return crc
}

/** What stands between a key's first braces, if anything does. */
export function hashTagOf(key: string): string | undefined {
  const start = key.indexOf('{') + 1
  const end = start > 0 ? key.indexOf('}', start) : -1
  return end > start ? key.slice(start, end) : undefined
}

export const slotOf = (key: string): number => crc16(hashTagOf(key) ?? key) % SLOT_COUNT
