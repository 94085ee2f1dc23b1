// The bytes that a 64-bit Redis takes from its allocator. The figures are checked against its MEMORY USAGE.

export const POINTER_BYTES = 8
/** The header that every value has. */
export const OBJECT_BYTES = 16
/** The longest string that shares one allocation with its header. */
export const LONGEST_EMBEDDED_STRING = 44
/** A string that outgrows its allocation takes twice its new length, but no more than this much to spare. */
const MOST_SPARE_BYTES = 2 ** 20

/** What jemalloc gives for a request: 8, multiples of 16 up to 128, and then four sizes to each doubling. */
export function allocated(bytes: number): number {
  if (bytes <= 128) return bytes <= 8 ? 8 : (bytes + 15) & ~15
  const step = bytes <= 2 ** 32 ? 1 << (29 - Math.clz32(bytes - 1)) : 2 ** 30
  return Math.ceil(bytes / step) * step
}

/** The header and terminator of a string that records its spare room. */
const frameBytes = (length: number): number => (length < 2 ** 8 ? 4 : length < 2 ** 16 ? 6 : 10)

/** A string in an allocation of its own, with `extraBytes` attached. A short one records no spare room. */
export function stringBytes(length: number, extraBytes = 0): number {
  return allocated(length + extraBytes + (length < 32 ? 2 : frameBytes(length)))
}

export const embeddedStringBytes = (length: number): number => allocated(OBJECT_BYTES + length + frameBytes(length))

/** The length that a string can reach in place, once room for `length` has been asked for. */
export function roomFor(length: number): number {
  return length < 32 ? length : stringBytes(length) - frameBytes(length)
}

/** The room that a string has after it has had to grow to `length`. */
export function roomAfterGrowth(length: number): number {
  const wanted = length + Math.min(length, MOST_SPARE_BYTES)
  return allocated(wanted + frameBytes(wanted)) - frameBytes(wanted)
}
