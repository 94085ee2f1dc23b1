// What FUNCTION DUMP gives and FUNCTION RESTORE takes. It loads apart, so that a script needs none of the RDB code.
import { error } from '../../../engine/errors'
import { formatOf } from '../../../engine/rdb-format'
import type { Traits } from '../../../engine/traits'
import { CorruptData, Opcode } from '../../../rdb/format'
import { librariesToPayload } from '../../../rdb/libraries'
import { openPayload } from '../../../rdb/payload'

export function writeSources(sources: readonly string[], traits: Traits): string {
  return librariesToPayload(sources, formatOf(traits))
}

export function readSources(payload: string, traits: Traits): string[] {
  const reader = openPayload(payload, formatOf(traits))
  if (!reader) throw error('DUMP payload version or checksum are wrong')
  const sources: string[] = []
  try {
    while (reader.remaining > 0) {
      const opcode = reader.byte()
      if (opcode === Opcode.preReleaseFunction) throw error('Pre-GA function format not supported')
      if (opcode !== Opcode.function) throw error('given type is not a function')
      sources.push(reader.string())
    }
  } catch (thrown) {
    throw thrown instanceof CorruptData ? error('Failed loading library payload') : thrown
  }
  return sources
}
