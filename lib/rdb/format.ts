/** What one version of a server writes. It reads that, and every earlier version of Redis's. */
export interface RdbFormat {
  readonly magic: 'REDIS' | 'VALKEY'
  readonly version: number
}

export const REDIS_8_FORMAT: RdbFormat = { magic: 'REDIS', version: 12 }

/** The versions in which parts of the format appeared. */
export const Since = {
  listpacks: 10,
  functions: 10,
  setListpacks: 11,
  consumerActiveTimes: 11,
  streamProducers: 13,
  valkey: 80,
} as const

/** The last that Redis and Valkey have in common. */
const LAST_COMMON_VERSION = 11

export function canRead(own: RdbFormat, version: number): boolean {
  return version <= own.version && (own.magic === 'REDIS' || version <= LAST_COMMON_VERSION || version >= Since.valkey)
}

export const Opcode = {
  slotInfo: 244,
  function: 245,
  preReleaseFunction: 246,
  moduleData: 247,
  idleTime: 248,
  frequency: 249,
  field: 250,
  resizeDb: 251,
  expiryInMilliseconds: 252,
  expiryInSeconds: 253,
  selectDb: 254,
  end: 255,
} as const

/** The bytes are not in the format, or use a part of it that the double lacks. The message says which. */
export class CorruptData extends Error {}

/** The byte that says how a value is stored. */
export const RdbType = {
  string: 0,
  list: 1,
  set: 2,
  zsetWithTextScores: 3,
  hash: 4,
  zset: 5,
  preReleaseModule: 6,
  module: 7,
  hashZipmap: 9,
  listZiplist: 10,
  setIntset: 11,
  zsetZiplist: 12,
  hashZiplist: 13,
  listOfZiplists: 14,
  streamWithoutCounters: 15,
  hashListpack: 16,
  zsetListpack: 17,
  listOfListpacks: 18,
  streamWithoutActiveTimes: 19,
  setListpack: 20,
  stream: 21,
  /** In Valkey's format this byte is its own hash with expiries. */
  preReleaseHashWithExpiries: 22,
  preReleaseHashListpackWithExpiries: 23,
  hashWithExpiries: 24,
  hashListpackWithExpiries: 25,
  streamWithProducers: 26,
} as const
