// Rewrites lib/recorded/versions/NAME.json: how the commands of a version differ from those of Redis 8.0.2.
//   node scripts/record-version-facts.mjs 7.0 redis://127.0.0.1:PORT   from a running server of that version
//   node scripts/record-version-facts.mjs 7.2                          from the versions in which each part appeared
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { Redis } from 'ioredis'
import { byName, categoriesOf, commandRows, linesOf, syntaxes } from './facts/commands.mjs'

const [ARITY, FLAGS, KEY_RANGE, CATEGORIES, GROUP, SINCE] = [1, 2, 3, 4, 6, 7]

const recorded = (path) => new URL(`../lib/recorded/${path}`, import.meta.url)
const readJson = (path) => JSON.parse(readFileSync(recorded(path), 'utf8'))
const baseRows = new Map(readJson('commands.json').map((row) => [row[0], row]))
const baseSyntax = JSON.parse(/`([^]*)`/.exec(readFileSync(recorded('syntax.ts'), 'utf8'))[1])

const ordinalOf = (version) => version.split('.').reduce((sum, part, i) => sum + (i < 2 ? part * 100 ** (1 - i) : 0), 0)
const existedIn = (name, since) => Boolean(since) && ordinalOf(since) <= ordinalOf(name)

/** The syntax of 8.0.2 without the arguments that came later. */
function syntaxIn(name) {
  const prune = (parts) =>
    parts
      ?.filter(([, , facts]) => !facts?.since || existedIn(name, facts.since))
      .map((part) => (part[3] ? part.with(3, prune(part[3])) : part))
  return Object.entries(baseSyntax).map(([command, syntax]) => [
    command,
    { ...syntax, arguments: prune(syntax.arguments) },
  ])
}

/** Before 7.0, COMMAND lists neither subcommands nor key specs, so those are taken from 8.0.2. */
async function rowsBeforeSubcommands(redis, name) {
  const listed = (await redis.call('COMMAND')).flatMap(([command, arity, flags, first, last, step, categories]) => {
    const base = baseRows.get(command) ?? [command, 0, '', [], '', '', 'server', '', []]
    const shown = (row) => row.with(FLAGS, flags.join(' ')).with(CATEGORIES, categoriesOf(categories))
    const subcommands = [...baseRows.values()].filter(
      (row) => row[0].startsWith(`${command}|`) && existedIn(name, row[SINCE]),
    )
    const group = categories.includes('@string') ? 'string' : base[GROUP]
    const own = shown(base)
      .with(ARITY, arity)
      .with(KEY_RANGE, [first, last, step])
      .with(GROUP, baseRows.has(command) ? base[GROUP] : group)
    return [own, ...subcommands.map(shown)]
  })
  // It is answered before the table is looked at.
  return [...listed, baseRows.get('quit')].sort(byName)
}

async function fromServer(name, url) {
  const redis = new Redis(url, { replyMapping: 'resp3' })
  const info = await redis.info('server')
  const field = (key) => new RegExp(`^${key}:(\\S+)`, 'm').exec(info)?.[1]
  const [version, release] = [field('redis_version'), field('valkey_version') ?? field('redis_version')]
  if (!release.startsWith(`${name.replace('valkey-', '')}.`))
    throw new Error(`That server is ${release}, and not ${name}`)
  const hasDocs = existedIn(version, '7.0')
  const rows = hasDocs ? await commandRows(redis) : await rowsBeforeSubcommands(redis, name)
  const syntax = hasDocs ? await syntaxes(redis) : syntaxIn(name)
  redis.disconnect()
  return { version, release, rows, syntax }
}

/** 6.2 describes its commands as 6.0 does, so it starts from those. */
function rowsOf62(name, rows) {
  const earlier = readJson('versions/6.0.json').commands
  // HELLO gained no argument, but its first became optional.
  const gainedArgument = (command) =>
    command === 'hello' || baseSyntax[command]?.arguments?.some(([, , facts]) => facts?.since?.startsWith(`${name}.`))
  const kept = earlier.map((row) => (gainedArgument(row[0]) ? row.with(ARITY, baseRows.get(row[0])[ARITY]) : row))
  return [...new Map([...rows, ...kept].map((row) => [row[0], row])).values()].sort(byName)
}

function fromDates(name) {
  const rows = [...baseRows.values()].filter((row) => existedIn(name, row[SINCE]))
  const version = `${name}.0`
  return { version, release: version, rows: name === '6.2' ? rowsOf62(name, rows) : rows, syntax: syntaxIn(name) }
}

const [name, url] = process.argv.slice(2)
if (!name) throw new Error('Give the name of a version, and the URL of its server if there is one')
const { version, release, rows, syntax } = url ? await fromServer(name, url) : fromDates(name)
const names = new Set(rows.map(([command]) => command))
const differs = (a, b) => JSON.stringify(a) !== JSON.stringify(b)
const changedRows = rows.filter((row) => differs(row, baseRows.get(row[0])))
const changedSyntax = syntax.filter(([command, each]) => names.has(command) && differs(each, baseSyntax[command] ?? {}))

mkdirSync(recorded('versions'), { recursive: true })
writeFileSync(
  recorded(`versions/${name}.json`),
  `{
"version":"${version}",
"release":"${release}",
"absent":${JSON.stringify([...baseRows.keys()].filter((command) => !names.has(command)).join(' '))},
"commands":[
${changedRows.map((row) => JSON.stringify(row)).join(',\n')}
],
"syntax":{
${linesOf(changedSyntax)}
}
}
`,
)
