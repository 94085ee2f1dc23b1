import { once } from 'node:events'
import { after, compatOn, HOST, rewrite, type Stage } from '../harness/topologies'
import { sentinel } from '../harness/topologies/sentinel'

const compat = compatOn(sentinel)

const CHANGING = /^\$(last-.*|info-refresh|role-reported-time|link-pending-commands|slave-repl-offset|id)$/

/** The fields that are ages, offsets or client ids may hold any number. */
const anyAge = after((value) =>
  rewrite(
    value,
    (leaf) => leaf,
    (list) => list.map((item, i) => (CHANGING.test(String(list[i - 1])) ? String(item).replace(/\d+/, 'n') : item)),
  ),
)

const clientOf = (s: Stage, role: 'master' | 'slave') =>
  s.t.client({ sentinels: [{ host: HOST, port: s.deployment.nodes.sentinel.port }], name: 'main', role })

compat('the queries of clients', async (s) => {
  for (const query of ['MASTERS', 'MASTER main', 'REPLICAS main', 'SLAVES main', 'SENTINELS main']) {
    await s.send('sentinel', `SENTINEL ${query}`, anyAge)
  }
  await s.run(`
    @sentinel
    SENTINEL GET-MASTER-ADDR-BY-NAME main
    SENTINEL MYID
    SENTINEL CKQUORUM main
    SENTINEL GET-MASTER-ADDR-BY-NAME none
    SENTINEL GET-MASTER-ADDR-BY-NAME
    SENTINEL MASTER none
    SENTINEL MASTER
    SENTINEL REPLICAS none
    SENTINEL REPLICAS
    SENTINEL SENTINELS none
    SENTINEL SENTINELS
    SENTINEL CKQUORUM none
    SENTINEL CKQUORUM
    SENTINEL FAILOVER none
    SENTINEL FAILOVER
    SENTINEL none
    SENTINEL`)
})

compat('a sentinel as a server', async (s) => {
  await s.run(`
    @sentinel
    ROLE
    PING
    INFO sentinel
    INFO replication
    GET k
    SELECT 0
    ECHO x
    RESET x
    MULTI
    PUBLISH c m
    CLIENT SETNAME n`)
  await s.send('sentinel', 'HELLO', anyAge)
  for (const line of ['INFO', 'INFO all']) await s.t.see(line, (await s.ask('sentinel', line)).match(/^# \w+/gm))
  await s.t.see('mode', /(?:redis|server)_mode:(\w+)/.exec(await s.ask('sentinel', 'INFO server'))?.[1])
})

compat('clients find their role', async (s) => {
  for (const role of ['master', 'slave'] as const) await s.t.see(role, clientOf(s, role).set('k', 'v'))
})

compat('a failover', async (s) => {
  const { redis: listener } = await s.on('sentinel/listener')
  await listener.subscribe('+switch-master')
  const notice = once(listener, 'message')
  await s.send('sentinel', 'SENTINEL FAILOVER main')
  await s.t.see('notice', notice)
  await s.send('sentinel', 'SENTINEL GET-MASTER-ADDR-BY-NAME main')
  await s.t.see('the new primary', clientOf(s, 'master').set('k', 'w'))
  await s.send('replica', 'GET k')
})
