import { parseInt64 } from '../numbers'

// The room that elements take in a listpack, each with its header and trailing length.

export const EMPTY_LISTPACK_BYTES = 7

export function packedIntegerBytes(value: number | bigint): number {
  if (value >= 0 && value < 128) return 2
  if (value >= -(2 ** 12) && value < 2 ** 12) return 3
  if (value >= -(2 ** 15) && value < 2 ** 15) return 4
  if (value >= -(2 ** 23) && value < 2 ** 23) return 5
  return value >= -(2 ** 31) && value < 2 ** 31 ? 6 : 10
}

/** For text that is no integer. */
export function packedTextBytes(length: number): number {
  const bytes = length + (length < 64 ? 1 : length < 4096 ? 2 : 5)
  return bytes + (bytes < 128 ? 1 : bytes < 2 ** 14 - 1 ? 2 : bytes < 2 ** 21 - 1 ? 3 : bytes < 2 ** 28 - 1 ? 4 : 5)
}

export function packedStringBytes(text: string): number {
  const integer = parseInt64(text)
  return integer === undefined ? packedTextBytes(text.length) : packedIntegerBytes(integer)
}
