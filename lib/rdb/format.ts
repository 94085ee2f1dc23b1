/** The version that Redis 8.0 writes, and the newest that it reads. */
export const RDB_VERSION = 12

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
  preReleaseHashWithExpiries: 22,
  preReleaseHashListpackWithExpiries: 23,
  hashWithExpiries: 24,
  hashListpackWithExpiries: 25,
} as const
