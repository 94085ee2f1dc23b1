import type { DataReader } from '../../engine/features'
import { compareIds, MIN_ID, parseUint64, type StreamId } from './value/id'

/** Fields by name, or flat as XRANGE gives them. */
function entryFields(what: string, fields: unknown, reader: DataReader): string[] {
  if (!Array.isArray(fields)) {
    return reader.entries(what, fields).flatMap(([field, value]) => [field, reader.item(`a field of ${what}`, value)])
  }
  if (fields.length % 2) throw reader.wrong(what, 'fields, each followed by its value', fields)
  return reader.items(what, fields)
}

/** The commands that make a stream of the entries given to `server.load()`. */
export function commandsToAdd(
  what: string,
  key: string,
  entries: readonly [id: string, fields: unknown][],
  reader: DataReader,
): string[][] {
  let last: StreamId = MIN_ID
  const commands = entries.map(([id, fields]) => {
    const [ms, seq] = /^(\d+)-(\d+)$/.exec(id)?.slice(1).map(parseUint64) ?? []
    if (ms === undefined || seq === undefined || compareIds({ ms, seq }, last) <= 0) {
      throw reader.wrong(`an id in ${what}`, "like '1-0', and greater than the one before", id)
    }
    last = { ms, seq }
    const entry = `entry ${id} of ${what}`
    const pairs = entryFields(entry, fields, reader)
    if (pairs.length === 0) throw reader.wrong(entry, 'an object with at least one field', fields)
    return ['XADD', key, id].concat(pairs)
  })
  // Only a group can bring an empty stream into being.
  const empty = [
    ['XGROUP', 'CREATE', key, 'load', '0', 'MKSTREAM'],
    ['XGROUP', 'DESTROY', key, 'load'],
  ]
  return commands.length > 0 ? commands : empty
}
