import { integer, memory } from '../../engine/config/parameter'
import type { ValuesOf } from '../../engine/config/parameters'
import type { AddedType } from '../../engine/features'
import type { Feature } from '../../engine/handlers'
import { RdbType } from '../../rdb/format'

const parameters = { 'stream-node-max-bytes': memory(4096), 'stream-node-max-entries': integer(100) }

declare module '../../engine/config/parameters' {
  interface ConfigValues extends ValuesOf<typeof parameters> {}
}

declare module '../../structures/value' {
  interface EncodingLimits extends Readonly<ValuesOf<typeof parameters>> {
    readonly 'stream-idmp-duration'?: number
    readonly 'stream-idmp-maxsize'?: number
  }
}

/** Whether a value has the shape of XRANGE's reply, which no list can have. */
function isEntryList(value: unknown): value is [id: string, fields: unknown[]][] {
  const isEntry = (each: unknown): boolean =>
    Array.isArray(each) && each.length === 2 && typeof each[0] === 'string' && Array.isArray(each[1])
  return Array.isArray(value) && value.length > 0 && value.every(isEntry)
}

const streamType: AddedType = {
  name: 'stream',
  rdbTypes: [
    RdbType.streamWithoutCounters,
    RdbType.streamWithoutActiveTimes,
    RdbType.stream,
    RdbType.streamWithProducers,
  ],
  codec: () => (require('./codec') as typeof import('./codec')).streamCodec,
  commandsToLoad(what, key, value, reader) {
    const byId = reader.tagged(value, '$stream')
    const entries = isEntryList(value) ? value : byId ? reader.entries(what, byId) : undefined
    return entries && (require('./load') as typeof import('./load')).commandsToAdd(what, key, entries, reader)
  },
}

/** Streams and their consumer groups. */
export const streams: Feature = {
  hasCommand: ({ group }) => group === 'stream',
  valueTypes: [streamType],
  parameters,
  load: () => (require('./code') as typeof import('./code')).code,
}
