import type { Call, Handlers } from '../../engine/handlers'
import { map, pairs } from '../../protocol/reply'
import { HashValue } from '../../structures/hash'
import { readSampleRequest, samplePositions } from '../shared/random-sample'
import { readCursor, readScanOptions, scanReply } from '../shared/scan'
import { readFields } from './lookup'

const readHash = (call: Call): HashValue | undefined => call.db.read(call.next(), HashValue)

/** Each field followed by its value. */
function withTheirValues(hash: HashValue, fields: Iterable<string>): string[] {
  const items: string[] = []
  for (const field of fields) items.push(field, hash.get(field)!)
  return items
}

export const listingHandlers: Handlers = {
  hlen: (call) => readHash(call)?.size ?? 0,
  hkeys: (call) => [...(readHash(call)?.liveFields(call.now) ?? [])],

  hvals(call) {
    const hash = readHash(call)
    return hash ? Array.from(hash.liveFields(call.now), (field) => hash.get(field)!) : []
  },

  hgetall(call) {
    const hash = readHash(call)
    return map(hash ? withTheirValues(hash, hash.liveFields(call.now)) : [])
  },

  hscan(call) {
    const key = call.next()
    const cursor = readCursor(call)
    const hash = call.db.read(key, HashValue)
    if (!hash) return scanReply(0, [])
    const { count, matches, omitsValues } = readScanOptions(call, 'hash')
    const page = hash.scan(cursor, count)
    const fields = page.keys.filter((field) => matches(field) && hash.expiresAt(field) > call.now)
    return scanReply(page.cursor, omitsValues ? fields : withTheirValues(hash, fields))
  },

  hrandfield(call) {
    const key = call.next()
    const request = call.hasMore ? readSampleRequest(call, 'withvalues') : undefined
    const hash = readFields(call, key)
    if (!request) return hash ? hash.fieldAt(call.engine.random.below(hash.size)) : null
    if (!hash) return []
    const fields =
      request.count >= hash.size
        ? [...hash.fields()]
        : samplePositions(call, hash.size, request.count).map((position) => hash.fieldAt(position))
    return request.withValues ? pairs(withTheirValues(hash, fields)) : fields
  },
}
