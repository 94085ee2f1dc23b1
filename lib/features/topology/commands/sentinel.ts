// The commands of a sentinel: SENTINEL itself, and the few others that it has.
import { Command } from '../../../engine/commands/command'
import { error, unsupported } from '../../../engine/errors'
import type { Call, Handler, Uses } from '../../../engine/handlers'
import { toBytes, toText } from '../../../protocol/bytes'
import { CommandError, NULL_ARRAY, OK, record, type Reply, status } from '../../../protocol/reply'
import type { Needs } from '../needs'
import { replicationOf } from '../replication'
import { endpointOf, groupsOf, type WatchedGroup, type WatchedServer } from '../sentinel'
import { topology } from '..'

const SHARED =
  'acl auth client command hello info ping psubscribe punsubscribe quit role shutdown subscribe unsubscribe'

function group(call: Call<Needs>): WatchedGroup {
  const found = groupsOf(call.engine)!.get(toText(call.next()))
  if (!found) throw error('No such master with that name')
  return found
}

/** Nothing is ever pending or old: a sentinel here sees its servers directly. The timeout is Redis's default. */
const LINK = {
  'link-pending-commands': 0,
  'link-refcount': 1,
  'last-ping-sent': 0,
  'last-ok-ping-reply': 0,
  'last-ping-reply': 0,
  'down-after-milliseconds': 30_000,
}

const reported = (role: string): Record<string, string | number> => ({
  'info-refresh': 0,
  'role-reported': role,
  'role-reported-time': 0,
})

/** All values are text, as in Redis. */
function instance(
  engine: Uses<Needs>,
  name: string | undefined,
  role: string,
  more: Record<string, string | number>,
): Reply {
  const { host, port } = endpointOf({ engine })
  const flags = engine.isStopped ? `s_down,${role},disconnected` : role
  const fields = { name: name ?? `${host}:${port}`, ip: host, port, runid: engine.runId, flags, ...LINK, ...more }
  return record(Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, toBytes(String(value))])))
}

const describePrimary = ({ primary, name, epoch, replicas, sentinels, quorum }: WatchedGroup): Reply =>
  instance(primary.engine, name, 'master', {
    ...reported('master'),
    'config-epoch': epoch,
    'num-slaves': replicas.length,
    'num-other-sentinels': sentinels.size - 1,
    quorum,
    'failover-timeout': 180_000,
    'parallel-syncs': 1,
  })

export function describeReplica({ engine }: WatchedServer, primary: WatchedServer): Reply {
  const { upstream } = replicationOf(engine)
  return instance(engine, undefined, 'slave', {
    ...reported('slave'),
    'master-link-down-time':
      upstream?.isUp === false ? engine.clock.now() - (upstream.downSince ?? engine.clock.now()) : 0,
    'master-link-status': upstream?.isUp ? 'ok' : 'err',
    'master-host': endpointOf(primary).host,
    'master-port': endpointOf(primary).port,
    'slave-priority': engine.config.values['replica-priority'],
    'slave-repl-offset': upstream?.acknowledged ?? 0,
    'replica-announced': Number(engine.config.values['replica-announced']),
  })
}

const replicas: Handler<Needs> = (call) => {
  const { replicas, primary } = group(call)
  return replicas.map((replica) => describeReplica(replica, primary))
}

const SUBCOMMANDS: Record<string, [arity: number, handler?: Handler<Needs>]> = {
  masters: [2, ({ engine }) => [...groupsOf(engine)!.values()].map(describePrimary)],
  master: [3, (call) => describePrimary(group(call))],
  replicas: [3, replicas],
  slaves: [3, replicas],
  myid: [2, ({ engine }) => engine.runId],
  sentinels: [
    3,
    (call) =>
      [...group(call).sentinels]
        .filter((each) => each !== call.engine)
        .map((each) =>
          instance(each, each.runId, 'sentinel', {
            'last-hello-message': 0,
            'voted-leader': '?',
            'voted-leader-epoch': 0,
          }),
        ),
  ],
  'get-master-addr-by-name': [
    3,
    (call) => {
      const found = groupsOf(call.engine)!.get(toText(call.next()))
      return found ? Object.values(endpointOf(found.primary)).map(String) : NULL_ARRAY
    },
  ],
  failover: [
    3,
    (call) => {
      const watched = group(call)
      if (!watched.successor) throw new CommandError('NOGOODSLAVE No suitable replica to promote')
      watched.switchTo(watched.successor)
      return OK
    },
  ],
  ckquorum: [
    3,
    (call) => {
      const { sentinels, quorum } = group(call)
      const usable = [...sentinels].filter(({ isStopped }) => !isStopped).length
      if (usable >= quorum)
        return status(`OK ${usable} usable Sentinels. Quorum and failover authorization can be reached`)
      throw new CommandError(
        `NOQUORUM ${usable} usable Sentinels. Not enough available Sentinels to reach the specified quorum for this master. Not enough available Sentinels to reach the majority and authorize a failover`,
      )
    },
  ],
}

const NOT_EMULATED =
  'config debug flushconfig help info-cache is-master-down-by-addr monitor pending-scripts remove reset set simulate-failure'

function sentinelCommand(name: string, arity: number): Command {
  const flags = ['admin', 'loading', 'stale']
  const categories = ['admin', 'slow', 'dangerous']
  return new Command({
    name,
    arity,
    flags,
    keyRange: [0, 0, 0],
    categories,
    tips: [],
    keySpecs: [],
    group: 'sentinel',
    since: '',
  })
}

const publish: Handler<Needs> = (call) => {
  if (call.next() === '__sentinel__:hello') throw unsupported('messages between sentinels')
  throw error('Only HELLO messages are accepted by Sentinel instances.')
}

/** Makes a new server a sentinel, with a sentinel's commands in place of its own. */
export function becomeSentinel(engine: Uses<Needs>): void {
  const { commands, handlers } = engine
  const subcommand = (name: string, arity: number, handler?: Handler<Needs>): [string, Command] => {
    const command = sentinelCommand(`sentinel|${name}`, arity)
    handlers.define(command, handler)
    return [name, command]
  }
  const sentinel = sentinelCommand('sentinel', -2)
  sentinel.subcommands = new Map([
    ...Object.entries(SUBCOMMANDS).map(([name, [arity, handler]]) => subcommand(name, arity, handler)),
    ...NOT_EMULATED.split(' ').map((name) => subcommand(name, -2)),
  ])
  const ownPublish = new Command(commands.get('publish')!.facts)
  handlers.define(ownPublish, publish)
  const table = new Map([
    ...SHARED.split(' ').map((name) => [name, commands.get(name)!] as const),
    ['publish', ownPublish],
    ['sentinel', sentinel],
  ])
  engine.commands = Object.assign(table, { addedCategories: [] })
  engine.mode = 'sentinel'
  engine.features.use(topology).watchedGroups = new Map()
}
