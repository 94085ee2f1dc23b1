// The values in RDB data, where they have Redis's own encodings, and in `server.load()`.
import type { DataReader } from '../../engine/features'
import type { Codec } from '../../rdb/codec'
import { CorruptData } from '../../rdb/format'
import { moduleIdOf } from '../../rdb/module-id'
import { commandToRestore, moduleCodec, ModuleReader } from '../../rdb/module-value'
import { RdbReader } from '../../rdb/reader'
import { BloomFilter } from './bloom/filter'
import { CountMinSketch } from './count-min/sketch'
import { CuckooFilter } from './cuckoo/filter'
import { type Kind, TYPE_NAMES } from './kinds'
import { check, type Sketch } from './sketch'
import { TDigest } from './t-digest/digest'
import { TopK } from './top-k/top-k'

/** A `state` holds no version, so a new version here needs a new name for that field. */
const ENCODINGS: Record<Kind, { version: number; read(reader: ModuleReader): Sketch }> = {
  bloom: { version: 4, read: (reader) => BloomFilter.read(reader) },
  cuckoo: { version: 4, read: (reader) => CuckooFilter.read(reader) },
  cms: { version: 0, read: (reader) => CountMinSketch.read(reader) },
  topk: { version: 0, read: (reader) => TopK.read(reader) },
  tdigest: { version: 0, read: (reader) => TDigest.read(reader) },
}

const END_OF_FIELDS = 0

export function codecOf(kind: Kind): Codec<Sketch> {
  const name = TYPE_NAMES[kind]
  const { version, read } = ENCODINGS[kind]
  return moduleCodec<Sketch>({
    name,
    version,
    write: (writer, value) => value.write(writer),
    read(reader) {
      check(reader.version === version, `ioredis-double does not read version ${reader.version} of ${name}`)
      return read(reader)
    },
  })
}

/** The command that makes a value from the `state` that `server.dump()` gave. */
export function commandToLoad(kind: Kind, what: string, key: string, state: unknown, data: DataReader): string[] {
  const { version, read } = ENCODINGS[kind]
  const fields = Buffer.from(typeof state === 'string' ? state : '', 'base64')
  try {
    const reader = new ModuleReader(new RdbReader(fields), version)
    read(reader)
    check(reader.remaining === 0, 'data follows its end')
  } catch (thrown) {
    if (!(thrown instanceof CorruptData)) throw thrown
    throw data.wrong(`the state in ${what}`, `what dump() gives for a $${kind} (${thrown.message})`, state)
  }
  return commandToRestore(key, (writer) => {
    writer.length(moduleIdOf(TYPE_NAMES[kind], version))
    writer.raw(fields)
    writer.length(END_OF_FIELDS)
  })
}
