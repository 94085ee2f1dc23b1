/** The version that Redis 8.0 writes, and the newest that it reads. */
export const RDB_VERSION = 12

export const Opcode = { function: 245, preReleaseFunction: 246 } as const

/** The bytes are not in the format, or use a part of it that the double lacks. The message says which. */
export class CorruptData extends Error {}
