import type { Acl } from '../../engine/acl/acl'
import type { Client } from '../../engine/clients/client'
import type { Credentials } from '../../engine/clients/connection'
import { error, syntaxError, wrongArity } from '../../engine/errors'
import type { Call, Handlers, Uses } from '../../engine/handlers'
import { listModules } from '../../engine/module-list'
import { beforeNul } from '../../protocol/bytes'
import { CommandError, NO_REPLY, OK, record, type Reply, status } from '../../protocol/reply'
import type { Protocol } from '../../protocol/reply-writer'
import { parseInt64 } from '../../structures/numbers'
import { checkClientName } from './identity'

type Needs = 'acl' | 'databases' | 'features' | 'mode' | 'profile' | 'release' | 'replication'

/** Whether these are an in-process client's own credentials, on a server that has none to check them against. */
function isWavedThrough(acl: Acl, { connection }: Client, { username, password }: Credentials): boolean {
  const configured = connection?.transport.credentials
  if (acl.hasCredentials || !configured) return false
  return configured === 'any' || (configured.username === username && configured.password === password)
}

function authenticate({ client, engine, argv }: Call<Needs>, credentials: Credentials): void {
  const user = isWavedThrough(engine.acl, client, credentials)
    ? engine.acl.defaultUser
    : engine.acl.find(credentials.username)
  if (!user?.accepts(credentials.password)) {
    engine.acl.report(client, 'auth', argv[0], credentials.username)
    const ending = engine.traits.hasFirstHandshake ? '' : ' or user is disabled.'
    throw new CommandError(`WRONGPASS invalid username-password pair${ending}`)
  }
  client.user = user
  client.isAuthenticated = true
}

function readProtocol(call: Call<Needs>): Protocol {
  if (!call.hasMore) return call.client.protocol
  const protocol = parseInt64(call.next())
  if (protocol === 2 || protocol === 3) return protocol
  if (protocol === undefined && !call.engine.traits.hasFirstHandshake)
    throw error('Protocol version is not an integer or out of range')
  throw new CommandError('NOPROTO unsupported protocol version')
}

function serverIdentity({ config, traits, profile }: Uses<Needs>): Record<'server' | 'version', string> {
  const { version } = profile
  const isValkey = traits.isValkey && !config.values['extended-redis-compatibility']
  return isValkey ? { server: 'valkey', version: profile.release } : { server: 'redis', version }
}

/** Redis 6 has the words that begin an HTTP request, or its headers, as commands. */
function dropBrowser({ client }: Call<Needs>): Reply {
  client.connection?.cutOff('it sent an HTTP request')
  return NO_REPLY
}

export const sessionHandlers: Handlers<Needs> = {
  post: dropBrowser,
  'host:': dropBrowser,
  echo: (call) => call.next(),

  ping(call) {
    if (call.remaining > 1) throw wrongArity('ping')
    const message = call.hasMore ? call.next() : undefined
    if (call.client.subscriptions && call.client.protocol === 2) return ['pong', message ?? '']
    return message ?? status('PONG')
  },

  auth(call) {
    if (call.remaining > 2) throw syntaxError()
    call.redact(1)
    const hasUsername = call.remaining === 2
    const credentials = { username: hasUsername ? call.next() : 'default', password: call.next() }
    if (
      !hasUsername &&
      call.engine.acl.defaultUser.acceptsAnyPassword &&
      !isWavedThrough(call.engine.acl, call.client, credentials)
    ) {
      throw error(
        'AUTH <password> called without any password configured for the default user. Are you sure your configuration is correct?',
      )
    }
    authenticate(call, credentials)
    return OK
  },

  hello(call) {
    const { client } = call
    const { helloActsAsItReads } = call.engine.traits
    const protocol = readProtocol(call)

    let credentials: Credentials | undefined
    let name: string | undefined
    while (call.hasMore) {
      if (call.remaining > 2 && call.accept('auth')) {
        call.redact(call.position, call.position + 2)
        credentials = { username: call.next(), password: call.next() }
      } else if (call.remaining > 1 && call.accept('setname')) name = checkClientName(call.next())
      else throw error(`Syntax error in HELLO option '${beforeNul(call.next())}'`)
      if (!helloActsAsItReads) continue
      if (credentials) authenticate(call, credentials)
      credentials = undefined
      client.name = name ?? client.name
    }
    if (credentials) authenticate(call, credentials)
    if (!client.isAuthenticated) {
      throw new CommandError(
        `NOAUTH HELLO must be called with the client already authenticated, otherwise the HELLO ${helloActsAsItReads ? '' : '<proto> '}AUTH <user> <pass> option can be used to authenticate the client and select the RESP protocol version at the same time`,
      )
    }
    client.name = name ?? client.name
    client.protocol = protocol
    const zone = call.engine.config.values['availability-zone']
    return record({
      ...serverIdentity(call.engine),
      proto: protocol,
      id: client.id,
      mode: call.engine.mode,
      ...(call.engine.mode !== 'sentinel' && { role: call.engine.replication?.isReplica ? 'replica' : 'master' }),
      modules: call.engine.mode === 'sentinel' ? [] : listModules(call.engine),
      ...(zone && { availability_zone: zone }),
    })
  },

  time: ({ now }) => [String(Math.floor(now / 1000)), String((now % 1000) * 1000)],

  reset({ client, engine }) {
    engine.release(client)
    client.db = engine.databases[0]
    client.protocol = 2
    client.name = ''
    client.user = engine.acl.defaultUser
    client.isAuthenticated = !client.connection || !engine.acl.requiresPassword
    return status('RESET')
  },

  quit({ client }) {
    client.connection?.closeAfterReply()
    return OK
  },
}
