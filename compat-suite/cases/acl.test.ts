import { after, compat, type Scenario } from '../harness'

/** Redis never resets these counters, so a case observes how far they have grown since its login. */
let countsAtLogin: number[]

async function denialCounts(t: Scenario) {
  const stats = String(await t.main.quietly('INFO stats'))
  // Versions before 7.2 have none of them.
  return ['auth', 'cmd', 'key', 'channel'].map((kind) => Number(stats.match(`acl_access_denied_${kind}:(.*)`)?.[1]))
}

/** A session of the user `u`, who is given `rules`. */
async function login(t: Scenario, rules: string) {
  countsAtLogin = await denialCounts(t)
  await t.send(`ACL SETUSER u on >p ${rules}`)
  const session = await t.session({ retryStrategy: () => null })
  await session.send('AUTH u p')
  return session
}

const VARYING = ['$age-seconds', '$client-info', '$entry-id', '$timestamp-created', '$timestamp-last-updated']

/** Masks the fields of log entries that depend on the time, the socket or earlier cases. */
function maskVarying(value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item, i) => (VARYING.includes(value[i - 1]) ? '' : maskVarying(item)))
  if (typeof value !== 'object' || value === null) return value
  return Object.entries(value).map(([key, item]) => [key, maskVarying(item)])
}

async function seeDenials(t: Scenario) {
  await t.send('ACL LOG 30', after(maskVarying))
  await t.see(
    'counters',
    (await denialCounts(t)).map((count, i) => count - countsAtLogin[i]),
  )
}

compat(
  'users are made, listed and deleted',
  `ACL WHOAMI
   ACL GETUSER default
   ACL GETUSER u
   ACL SETUSER u on >a >b <a ~k* %R~r %W~w &c +@read -get +config|get +select|1 (+set ~s) "(+del &d)"
   ACL SETUSER b
   ACL SETUSER "a b"
   ACL GETUSER u
   ACL LIST
   ACL USERS
   ACL DELUSER u default
   ACL DELUSER u u b nobody
   ACL USERS`,
)

compat('rules that Redis 6 has too', async (t) => {
  const user = await login(t, '~a* ~b +get +client|getname +select|1 +multi +exec +eval')
  await user.run(`
    GET a1
    GET c
    SET a 1
    CLIENT GETNAME
    CLIENT SETNAME x
    SELECT 1
    SELECT 2
    HELLO 2 nosuch
    EVAL "return redis.pcall('get', 'c').err" 0
    EVAL "return redis.pcall('del', 'b').err" 0`)
  await seeDenials(t)
  await t.run(`
    ACL SETUSER u +get|a
    ACL SETUSER u nocommands +get
    ACL GETUSER u
    ACL SETUSER u allkeys allcommands nopass
    ACL GETUSER u
    ACL SETUSER u reset
    ACL LIST`)
})

compat('permissions for databases', async (t) => {
  const user = await login(t, '+@all ~*')
  await t.run(`
    ACL SETUSER u db=x
    ACL SETUSER u db=-1
    ACL SETUSER u db=2,1,1
    ACL GETUSER u`)
  await user.run(`
    GET a
    SELECT 3
    MULTI
    SELECT 1
    SET a 1
    EXEC
    MOVE a 2
    COPY a b DB 3
    SWAPDB 1 0
    FLUSHALL
    EVAL "return redis.pcall('select', 3).err" 0
    MULTI
    GET a`)
  await t.run(`
    ACL SETUSER u resetdbs
    ACL LIST`)
  await user.send('EXEC')
  await seeDenials(t)
})

compat('a refused rule changes nothing', async (t) => {
  await t.send('ACL SETUSER u ~a +get')
  const rules = `<x|#a|~* ~b|&* &b|%~a|%RR~a|"~a b"|"~a\\x00b"|"&a\\nb"|+nope|+@nope|(+get|(on)|(+get))|)|junk`
  for (const rule of [...rules.split('|'), '-get|a', '+get|', '+config|nope', '+config|get|a']) {
    await t.send(`ACL SETUSER u on ${rule}`)
  }
  await t.send('ACL LIST')
})

compat(
  'CAT, GENPASS, LOG, LOAD and SAVE arguments',
  `ACL CAT
   ~unordered ACL CAT BLOCKING
   ~unordered ACL CAT dangerous
   ACL CAT nope
   ACL CAT a b
   ~ignoring([0-9a-f]) ACL GENPASS
   ~ignoring([0-9a-f]) ACL GENPASS 9
   ACL GENPASS 0
   ACL GENPASS 4097
   ACL GENPASS 1 2
   ACL LOG x
   ACL LOG -1
   ACL LOG 1 2
   ACL LOAD
   ACL SAVE`,
)

compat(
  'DRYRUN',
  `ACL SETUSER u +@all -del %R~r %W~w ~both &c* (+del ~z)
   ACL DRYRUN nobody GET a
   ACL DRYRUN u nope
   ACL DRYRUN u GET
   ACL DRYRUN u GET r
   ACL DRYRUN u GET w
   ACL DRYRUN u STRLEN w
   ACL DRYRUN u SET w 1
   ACL DRYRUN u SET w 1 GET
   ACL DRYRUN u COPY r w
   ACL DRYRUN u DEL z both
   ACL DRYRUN u PSUBSCRIBE c* ca*
   ACL DRYRUN u SPUBLISH x y
   ACL DRYRUN u UNSUBSCRIBE x`,
)

compat(
  'the keys of malformed commands',
  `COMMAND GETKEYSANDFLAGS ZUNIONSTORE d 2x a b
   COMMAND GETKEYSANDFLAGS ZUNIONSTORE d 3x a b
   COMMAND GETKEYSANDFLAGS EVAL s " +1" a
   COMMAND GETKEYSANDFLAGS XREAD junk STREAMS a 0
   COMMAND GETKEYSANDFLAGS BITFIELD a GET u8`,
)

compat(
  'acl-pubsub-default',
  `CONFIG SET acl-pubsub-default allchannels
   ACL SETUSER u (+get)
   ACL SETUSER v resetchannels reset
   ACL LIST`,
)

compat('authentication', async (t) => {
  const user = await login(t, '+acl|whoami')
  await user.run(`
    AUTH u wrong
    AUTH nobody p
    HELLO 2 AUTH u wrong
    ACL WHOAMI
    PING`)
  await t.send('ACL SETUSER u off')
  await user.run(`
    AUTH u p
    ACL WHOAMI
    AUTH default x
    ACL WHOAMI`)
  await seeDenials(t)
})

compat('RESET returns to the default user', async (t) => {
  const user = await login(t, '')
  await user.run(`
    ACL WHOAMI
    RESET
    ACL WHOAMI`)
})

compat(
  "requirepass is the default user's password",
  `CONFIG SET requirepass x
   ACL SETUSER default >y
   ACL LIST
   AUTH y
   AUTH z
   CONFIG SET requirepass ""
   ACL LIST
   AUTH y`,
)

compat('commands are refused on arrival', async (t) => {
  const user = await login(t, '+@all -del ~a &c')
  await user.run(`
    GET a
    GET b
    MGET a b
    DEL a
    PUBLISH c 1
    PUBLISH d 1
    MULTI
    GET b
    EXEC`)
  await seeDenials(t)
})

compat('EXEC checks each command again', async (t) => {
  const user = await login(t, '+@all ~* &*')
  await user.run(`
    MULTI
    SET a 1
    SET b 1
    PING
    PUBLISH c 1`)
  await t.send('ACL SETUSER u resetkeys ~a resetchannels -ping')
  await user.send('EXEC')
  await seeDenials(t)
})

compat('a blocked command is checked again', async (t) => {
  const user = await login(t, '+@all ~*')
  const { reply } = await user.block('BLPOP list 0')
  await t.run(`
    ACL SETUSER u resetkeys
    RPUSH list a`)
  await reply
  await t.send('LLEN list')
  await seeDenials(t)
})

compat('scripts have the permissions of their caller', async (t) => {
  const user = await login(t, '+@all -del ~a')
  await user.run(`EVAL "return redis.call('get', 'b')" 0
    EVAL "return redis.pcall('del', 'a')" 0
    EVAL "return redis.pcall('publish', 'c', 1)" 0
    EVAL "return 1" 1 b
    EVAL "return {redis.acl_check_cmd('get', 'a'), redis.acl_check_cmd('get', 'z')}" 0`)
  await seeDenials(t)
})

compat('SORT patterns need every key', async (t) => {
  const user = await login(t, '+@all ~a')
  await user.run(`
    SORT a BY w*
    SORT a BY nosort
    SORT a GET #
    SORT_RO a GET w*
    SORT a GET`)
  await t.send('ACL SETUSER u (+sort %R~*)')
  await user.run(`
    SORT a BY w*
    SORT_RO a BY w*
    SORT a BY w* STORE a`)
})

compat('the log is bounded', async (t) => {
  const user = await login(t, '+get')
  await t.send('CONFIG SET acllog-max-len 2')
  await user.run(`
    GET a
    GET b
    GET c
    GET b`)
  await seeDenials(t)
  await t.run(`
    ACL LOG RESET
    CONFIG RESETSTAT
    CONFIG SET acllog-max-len 0`)
  await user.send('GET a')
  await seeDenials(t)
})

compat('a user that deletes itself is answered, then disconnected', async (t) => {
  const user = await login(t, '+@all')
  await user.send('ACL DELUSER u')
  await t.until(() => user.redis.status === 'end')
})

compat('a subscriber that loses its channel is disconnected', async (t) => {
  const user = await login(t, '+@all &a &b')
  await user.send('SUBSCRIBE a')
  await t.run(`
    ACL SETUSER u resetchannels (&a*)
    PUBSUB NUMSUB a
    ACL SETUSER u clearselectors
    PUBSUB NUMSUB a`)
  await t.until(() => user.redis.status === 'end')
})

compat('secrets stay out of the slow log', async (t) => {
  await t.run(`
    CONFIG SET slowlog-log-slower-than 0
    ACL SETUSER u >secret
    ACL GETUSER u
    ACL DELUSER u`)
  const entries = (await t.redis.slowlog('GET', 3)) as unknown[][]
  await t.see(
    'commands',
    entries.map((entry) => entry[3]),
  )
})
