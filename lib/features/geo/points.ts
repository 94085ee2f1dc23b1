import { memberHandlers } from '../../commands/sorted-sets/members'
import { CommandRun } from '../../engine/clients/call'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { NULL_ARRAY } from '../../protocol/reply'
import { SortedSetValue } from '../../structures/sorted-set'
import { geohashOf, type Point, pointOf, scoreOf } from './geohash'
import { distanceBetween } from './geohash-search'
import { distanceReply, pointReply, readPoint, readUnit } from './measures'

function locate(call: Call<'changes'>, key: string, members: readonly string[]): (Point | undefined)[] {
  const zset = call.db.read(key, SortedSetValue)
  return members.map((member) => {
    const score = zset?.score(member)
    return score === undefined ? undefined : pointOf(score)
  })
}

export const pointHandlers: Handlers<'changes'> = {
  /** Runs, and is propagated, as the ZADD of the points' scores. */
  geoadd(call) {
    call.next()
    const flags = new Set<string>()
    const { geoLacksOptions } = call.engine.traits
    if (geoLacksOptions && call.remaining % 3 !== 0) {
      throw error('syntax error. Try GEOADD key [x1] [y1] [name1] [x2] [y2] [name2] ... ')
    }
    const options = geoLacksOptions ? [] : ['nx', 'xx', 'ch']
    for (let flag; (flag = options.find((word) => call.accept(word)));) flags.add(flag)
    if (call.remaining % 3 !== 0 || (flags.has('nx') && flags.has('xx'))) throw syntaxError()
    const argv = ['zadd', ...call.argv.slice(1, call.position)]
    while (call.hasMore) argv.push(String(scoreOf(readPoint(call))), call.next())
    const changesBefore = call.engine.changes
    const reply = memberHandlers.zadd(new CommandRun(call.engine, call.client, call.command, argv))
    if (call.engine.changes > changesBefore) call.propagateAs(argv)
    return reply
  },

  geopos: (call) =>
    locate(call, call.next(), call.rest()).map((point) => (point ? pointReply(call, point) : NULL_ARRAY)),
  geohash: (call) => locate(call, call.next(), call.rest()).map((point) => (point ? geohashOf(point) : null)),

  geodist(call) {
    const [key, ...members] = call.take(3)
    const unit = call.remaining === 1 ? readUnit(call) : 1
    call.end()
    const [from, to] = locate(call, key, members)
    return from && to ? distanceReply(distanceBetween(from, to) / unit) : null
  },
}
