// Between the engine's bytes and what JavaScript callers pass and expect.
import { isUtf8 } from 'node:buffer'
import { types } from 'node:util'
import { toBuffer, toBytes, toText } from '../protocol/bytes'
import { wrongArgument } from './checks'

/** What can stand for a Redis string. */
export type Scalar = string | number | bigint | Uint8Array

const ESCAPED_BYTE = /([\udc80-\udcff])/u
const ESCAPE_BASE = 0xdc00

export function isScalar(value: unknown): value is Scalar {
  const type = typeof value
  return (
    type === 'string' || type === 'bigint' || (type === 'number' && !Number.isNaN(value)) || types.isUint8Array(value)
  )
}

/** Reads the escapes of `nameFromBytes` too. */
export function scalarToBytes(what: string, value: unknown): string {
  if (!isScalar(value)) throw wrongArgument(what, 'a string, a number or a Buffer', value)
  if (typeof value !== 'string') return toBytes(typeof value === 'object' ? value : String(value))
  if (!ESCAPED_BYTE.test(value)) return toBytes(value)
  const parts = value.split(ESCAPED_BYTE)
  return parts
    .map((part, i) => (i % 2 ? String.fromCharCode(part.charCodeAt(0) - ESCAPE_BASE) : toBytes(part)))
    .join('')
}

const isText = (bytes: string): boolean => Buffer.byteLength(bytes) === bytes.length || isUtf8(toBuffer(bytes))

/** A string where the bytes are UTF-8, and a Buffer where they are not. */
export function valueFromBytes(bytes: string): string | Buffer {
  return isText(bytes) ? toText(bytes) : toBuffer(bytes)
}

/** For a property name, which cannot be a Buffer. Unless it is UTF-8, each high byte becomes U+DC80 to U+DCFF. */
export function nameFromBytes(bytes: string): string {
  if (isText(bytes)) return toText(bytes)
  return bytes.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0)))
}
