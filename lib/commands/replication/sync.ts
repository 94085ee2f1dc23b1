// What a replica across a socket sends to its primary.
import { toInteger } from '../../engine/arguments'
import type { Call } from '../../engine/call'
import type { Handlers } from '../../engine/command'
import { error, syntaxError, unsupported } from '../../engine/errors'
import { beforeNul, toBuffer } from '../../protocol/bytes'
import { CommandError, inPairs, NO_REPLY, OK, type Reply } from '../../protocol/reply'
import { replicationOf } from '../../topology/replication'

/** Always a full resynchronisation: there is no backlog to resume from. */
function sync({ engine, client }: Call, announcesOffset: boolean): Reply {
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
  if (link.wantsOnlySnapshot) connection.closeAfterReply()
  connection.sendSnapshot([toBuffer(header), rdb])
  return NO_REPLY
}

export const syncHandlers: Handlers = {
  sync: (call) => sync(call, false),
  psync: (call) => sync(call, true),

  replconf(call) {
    const { engine, client } = call
    const replication = replicationOf(engine)
    if (call.remaining % 2 !== 0) throw syntaxError()
    for (const [given, value] of inPairs(call.rest())) {
      const option = given.toLowerCase()
      if (option === 'getack' || (option === 'ack' && !client.isReplicaLink)) return NO_REPLY
      if (option === 'ack') {
        const link = replication.socketReplica(client)
        link.acknowledged = Math.max(link.acknowledged, toInteger(value))
        replication.acknowledge()
        return NO_REPLY
      }
      if (option === 'listening-port') replication.socketReplica(client).listeningPort = toInteger(value)
      else if (option === 'rdb-only') replication.socketReplica(client).wantsOnlySnapshot = toInteger(value) === 1
      else if (option === 'rdb-filter-only') throw unsupported('REPLCONF rdb-filter-only')
      else if (option !== 'capa' && option !== 'ip-address')
        throw error(`Unrecognized REPLCONF option: ${beforeNul(given)}`)
    }
    return OK
  },
}
