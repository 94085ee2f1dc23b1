// Rewrites lib/recorded/parameters/NAME.json: how the parameters of a version differ from those of Redis 8.0.2.
//   node scripts/record-version-parameters.mjs 7.0 PATH/TO/7.0/redis-server PATH/TO/8.0.2/redis-server
//   node scripts/record-version-parameters.mjs 7.2    from the files of its neighbours: for 6.2, 7.2 and 7.4
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { Probed } from './facts/parameters.mjs'

const inLib = (path) => new URL(`../lib/${path}`, import.meta.url)
const fileOf = (name) => inLib(`recorded/parameters/${name}.json`)
const recorded = (name) => JSON.parse(readFileSync(fileOf(name), 'utf8'))
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b)

/** A server lists these to nobody, so they are asked for by name. */
const HIDDEN = [...readFileSync(inLib('engine/config/parameters.ts'), 'utf8').matchAll(/'([a-z-]+)': hidden/g)].map(
  ([, name]) => name,
)

async function valuesOf(server) {
  const listed = await server.get('*')
  const all = { ...listed }
  for (const name of HIDDEN) Object.assign(all, await server.get(name))
  return { listed, all }
}

async function eventLettersOf(server) {
  let letters = ''
  for (const letter of 'g$lshzxetdnocKEm') if (!(await server.set('notify-keyspace-events', letter))) letters += letter
  await server.set('notify-keyspace-events', '')
  return letters
}

async function compare(server, base) {
  const [own, usual] = [await valuesOf(server), await valuesOf(base)]
  const lacked = Object.keys(usual.all).filter((name) => !(name in own.all))
  const startOnly = lacked.filter((name) => server.isDirective(name, usual.all[name]))
  const facts = { absent: lacked.filter((name) => !startOnly.includes(name)), startOnly, aliases: {}, parameters: {} }
  for (const name of Object.keys(own.all).sort()) {
    const isNew = !(name in usual.all)
    const found = { ...(await server.describe(name, own.all[name], isNew)), hidden: !(name in own.listed) }
    const known = isNew
      ? { immutable: false, hidden: false }
      : { ...(await base.describe(name, usual.all[name], false)), hidden: !(name in usual.listed) }
    const original = isNew && (await server.aliasesOf(name, found)).find((each) => each in usual.all)
    const changes = Object.entries(found).filter(([key, value]) => value !== undefined && !same(value, known[key]))
    if (original) facts.aliases[name] = original
    else if (changes.length > 0) facts.parameters[name] = Object.fromEntries(changes)
  }
  return { ...facts, eventLetters: await eventLettersOf(server) }
}

async function fromServers(...programs) {
  const servers = await Promise.all(programs.map(Probed.start))
  try {
    return await compare(...servers)
  } finally {
    await Promise.all(servers.map((server) => server.stop()))
  }
}

/** Those that the redis.conf of 6.2 describes, and 6.0 lacks. */
const NEW_IN_6_2 = `acl-pubsub-default cluster-allow-replica-migration crash-log-enabled crash-memcheck-enabled
  cluster-announce-tls-port disable-thp lazyfree-lazy-user-flush maxmemory-eviction-tenacity proc-title-template
  replica-announced sanitize-dump-payload set-proc-title tls-client-cert-file tls-client-key-file
  tls-client-key-file-pass tls-key-file-pass`.split(/\s+/)

const NO_DIFFERENCE = { absent: [], startOnly: [], aliases: {}, parameters: {}, eventLetters: 'g$lshzxetdnKEm' }

const DERIVED = {
  6.2() {
    const earlier = recorded('6.0')
    const parameters = { ...earlier.parameters, 'acl-pubsub-default': { initial: 'allchannels' } }
    return { ...earlier, absent: earlier.absent.filter((name) => !NEW_IN_6_2.includes(name)), parameters }
  },
  // What 7.0 and Valkey 8.1 share, 7.2 has too: Valkey began from it.
  7.2() {
    const [earlier, later] = [recorded('7.0'), recorded('valkey-8.1')]
    const shared = Object.entries(earlier.parameters).filter(([name, facts]) => same(facts, later.parameters[name]))
    const absent = earlier.absent.filter((name) => later.absent.includes(name))
    return { ...NO_DIFFERENCE, absent, parameters: Object.fromEntries(shared) }
  },
  7.4: () => NO_DIFFERENCE,
}

const [name, ...programs] = process.argv.slice(2)
if (programs.length !== 2 && !DERIVED[name]) throw new Error("Give a version's name, its server and that of 8.0.2")
const facts = programs.length === 2 ? await fromServers(...programs) : DERIVED[name]()
const lines = Object.entries(facts.parameters).map(([key, value]) => `"${key}":${JSON.stringify(value)}`)

mkdirSync(inLib('recorded/parameters'), { recursive: true })
writeFileSync(
  fileOf(name),
  `{
"absent":${JSON.stringify(facts.absent.toSorted())},
"startOnly":${JSON.stringify(facts.startOnly.toSorted())},
"aliases":${JSON.stringify(facts.aliases)},
"eventLetters":"${facts.eventLetters}",
"parameters":{
${lines.join(',\n')}
}
}
`,
)
