// Inside the engine a byte string is a latin1 string: one character a byte.

/** The bytes of a buffer, or of a JavaScript string in UTF-8. */
export function toBytes(value: string | Uint8Array): string {
  if (typeof value !== 'string') return Buffer.from(value.buffer, value.byteOffset, value.length).toString('latin1')
  return Buffer.byteLength(value) === value.length ? value : Buffer.from(value).toString('latin1')
}

/** Reads bytes as UTF-8. */
export function toText(bytes: string): string {
  return Buffer.byteLength(bytes) === bytes.length ? bytes : toBuffer(bytes).toString()
}

/** Up to this length, a loop copies a string faster than a call into Node. */
const SHORT_STRING = 40

export function copyBytes(bytes: string, target: Buffer, start: number): void {
  if (bytes.length > SHORT_STRING) target.write(bytes, start, 'latin1')
  else for (let i = 0; i < bytes.length; i++) target[start + i] = bytes.charCodeAt(i)
}

export function toBuffer(bytes: string): Buffer {
  const buffer = Buffer.allocUnsafe(bytes.length)
  copyBytes(bytes, buffer, 0)
  return buffer
}

/** The bytes before the first NUL, at most `limit` of them: all that Redis quotes of an argument in a message. */
export function beforeNul(bytes: string, limit = bytes.length): string {
  const end = bytes.indexOf('\0')
  return bytes.slice(0, end < 0 ? limit : Math.min(end, limit))
}

/** A global `replace` holds all its matches at once, so it gets this much at a time. */
export const SLICE_LENGTH = 2 ** 16
