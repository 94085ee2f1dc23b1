import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Entry } from '../../engine/keyspace/entry'
import { frequencyOf, tracksFrequency } from '../../engine/keyspace/frequency'
import type { Reply } from '../../protocol/reply'
import { LONGEST_EMBEDDED_STRING } from '../../structures/footprint/allocation'
import { parseInt64 } from '../../structures/numbers'
import { isStringValue } from '../../structures/value'

/** Redis keeps one object for each integer from zero up to this, and never frees it. */
const SHARED_INTEGERS = 10_000
const SHARED_REFCOUNT = 2 ** 31 - 1
const POLICY_NOTE =
  'Please note that when switching between policies at runtime LRU and LFU data will take some time to adjust.'

/** The name that OBJECT ENCODING gives. */
export function encodingOf({ value, integerForm }: Entry): string {
  if (!isStringValue(value)) return value.encoding
  if (typeof value !== 'string' || value.length > LONGEST_EMBEDDED_STRING) return 'raw'
  return integerForm === 'text' || parseInt64(value) === undefined ? 'embstr' : 'int'
}

export function referenceCountOf({ value, integerForm }: Entry): number {
  const integer = typeof value === 'string' && !integerForm ? parseInt64(value) : undefined
  return integer !== undefined && integer >= 0 && integer < SHARED_INTEGERS ? SHARED_REFCOUNT : 1
}

function describe(call: Call<'timelineSeconds'>, fact: (entry: Entry) => Reply): Reply {
  const entry = call.db.inspect(call.next(), false)
  return entry ? fact(entry) : null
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
