// What a replica across a socket sends to its primary.
import { toInteger, toIntegerIn } from '../../../engine/commands/arguments'
import { error, syntaxError, unsupported } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { beforeNul, toBuffer, toText } from '../../../protocol/bytes'
import { CommandError, inPairs, NO_REPLY, OK, type Reply } from '../../../protocol/reply'
import { realMilliseconds } from '../../../runtime/real-time'
import { replicationOf } from '../replication'

type Needs = 'counters' | 'features'

/** Always a full resynchronisation: there is no backlog to resume from. */
function sync({ engine, client }: Call<Needs>, announcesOffset: boolean): Reply {
  const { connection } = client
  const replication = replicationOf(engine)
  if (!connection) throw unsupported('SYNC without a connection')
  if (client.isReplicaLink) return NO_REPLY
  if (!replication.canServeReplicas)
    throw new CommandError("NOMASTERLINK Can't SYNC while not connected with my master")

  const link = replication.socketReplica(client)
  const { rdb, offset } = replication.attach(link, !link.wantsOnlySnapshot)
  const header = `${announcesOffset ? `+FULLRESYNC ${replication.id} ${offset}\r\n` : ''}$${rdb.length}\r\n`
  client.isReplicaLink = true
  link.heardAt = realMilliseconds()
  if (link.wantsOnlySnapshot) connection.closeAfterReply()
  connection.sendSnapshot([toBuffer(header), rdb])
  return NO_REPLY
}

function psync(call: Call<Needs>): Reply {
  const [id, offset, option] = call.rest()
  if (option?.toLowerCase() === 'failover') {
    const { upstream } = replicationOf(call.engine)
    if (!upstream) throw error("PSYNC FAILOVER can't be sent to a master.")
    if (id.toLowerCase() !== upstream.primary.id) throw error('PSYNC FAILOVER replid must match my replid.')
    throw unsupported('PSYNC FAILOVER')
  }
  toInteger(offset)
  if (!id.startsWith('?')) call.engine.counters.refusedPartialSyncs++
  return sync(call, true)
}

/** `REPLCONF ACK offset [FACK offset]`, which is never answered. */
function acknowledge({ engine, client }: Call<Needs>, [applied, option, logged]: readonly string[]): Reply {
  if (!client.isReplicaLink) return NO_REPLY
  const replication = replicationOf(engine)
  const link = replication.socketReplica(client)
  link.heardAt = realMilliseconds()
  link.acknowledged = Math.max(link.acknowledged, toInteger(applied))
  if (option?.toLowerCase() === 'fack') link.logged = Math.max(link.logged, toInteger(logged))
  replication.acknowledge()
  return NO_REPLY
}

const MAX_HOST_LENGTH = 255

function configure({ engine, client }: Call<Needs>, option: string, value: string): void {
  const link = replicationOf(engine).socketReplica(client)
  const unknown = (): Error => error(`Unrecognized REPLCONF option: ${beforeNul(option)}`)
  switch (option.toLowerCase()) {
    case 'listening-port':
      link.listeningPort = toInteger(value)
      break
    case 'ip-address':
      if (value.length > MAX_HOST_LENGTH) {
        throw error(`REPLCONF ip-address provided by replica instance is too long: ${value.length} bytes`)
      }
      link.announcedHost = toText(value)
      break
    case 'rdb-only':
      if (engine.traits.lacksSnapshotOnlySync) throw unknown()
      link.wantsOnlySnapshot = toIntegerIn(value, 0, 1) === 1
      break
    case 'rdb-channel':
      if (engine.traits.lacksSnapshotChannel) throw unknown()
      if (toIntegerIn(value, 0, 1) === 1) throw unsupported('a separate channel for the snapshot')
      break
    case 'rdb-filter-only':
      throw unsupported('REPLCONF rdb-filter-only')
    case 'capa':
      break
    default:
      throw unknown()
  }
}

export const syncHandlers: Handlers<Needs> = {
  sync: (call) => sync(call, false),
  psync,

  replconf(call) {
    if (call.remaining % 2 !== 0) throw syntaxError()
    const words = call.rest()
    for (const [i, [option, value]] of [...inPairs(words)].entries()) {
      if (option.toLowerCase() === 'getack') return NO_REPLY
      if (option.toLowerCase() === 'ack') return acknowledge(call, words.slice(2 * i + 1))
      configure(call, option, value)
    }
    return OK
  },
}
