import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Entry } from '../../engine/keyspace/entry'
import { frequencyOf, tracksFrequency } from '../../engine/keyspace/frequency'
import type { Traits } from '../../engine/traits'
import type { Reply } from '../../protocol/reply'
import { LONGEST_EMBEDDED_STRING } from '../../structures/footprint/allocation'
import { parseInt64 } from '../../structures/numbers'
import { isStringValue } from '../../structures/value'

/** Redis keeps one object for each integer from zero up to this, and never frees it. */
const SHARED_INTEGERS = 10_000
const SHARED_REFCOUNT = 2 ** 31 - 1
const POLICY_NOTE =
  'Please note that when switching between policies at runtime LRU and LFU data will take some time to adjust.'

/** The longest embstr. Where the key is allocated with it, the two share what the headers leave of 64 or 128 bytes. */
function roomForString({ key, expiry }: Entry, traits: Traits): number {
  if (!traits.embedsKeys) return LONGEST_EMBEDDED_STRING
  const shared = traits.embedsLongerStrings ? (key.length < 32 ? 113 : 111) : 41
  return shared - key.length - (expiry && traits.embedsExpiry ? 8 : 0)
}

/** The name that OBJECT ENCODING gives. */
export function encodingOf(entry: Entry, traits: Traits): string {
  const { value, integerForm } = entry
  if (!isStringValue(value)) {
    if (value.type === 'list' && traits.listsAreQuicklists) return 'quicklist'
    return value.encoding === 'listpack' && traits.usesZiplists ? 'ziplist' : value.encoding
  }
  if (typeof value !== 'string') return 'raw'
  if (integerForm !== 'text' && parseInt64(value) !== undefined) return 'int'
  return value.length > roomForString(entry, traits) ? 'raw' : 'embstr'
}

export function referenceCountOf({ value, integerForm }: Entry, traits: Traits): number {
  if (traits.embedsKeys) return 1
  const integer = typeof value === 'string' && !integerForm ? parseInt64(value) : undefined
  return integer !== undefined && integer >= 0 && integer < SHARED_INTEGERS ? SHARED_REFCOUNT : 1
}

function describe(call: Call<'timelineSeconds'>, fact: (entry: Entry, traits: Traits) => Reply): Reply {
  const entry = call.db.inspect(call.next(), false)
  return entry ? fact(entry, call.engine.traits) : null
}

export const objectHandlers: Handlers<'timelineSeconds'> = {
  'object|encoding': (call) => describe(call, encodingOf),
  'object|refcount': (call) => describe(call, referenceCountOf),

  'object|idletime': (call) =>
    describe(call, (entry) => {
      if (!tracksFrequency(call.engine)) return Math.max(call.engine.timelineSeconds - entry.accessedAt, 0)
      throw error(`An LFU maxmemory policy is selected, idle time not tracked. ${POLICY_NOTE}`)
    }),

  'object|freq': (call) =>
    describe(call, (entry) => {
      if (tracksFrequency(call.engine)) return frequencyOf(call.engine, entry)
      throw error(`An LFU maxmemory policy is not selected, access frequency not tracked. ${POLICY_NOTE}`)
    }),
}
