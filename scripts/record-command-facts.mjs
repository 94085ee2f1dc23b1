// Rewrites lib/recorded/commands.json and lib/recorded/syntax.ts from the reference
// server's COMMAND. It keeps facts and no prose.
//   node scripts/record-command-facts.mjs redis://127.0.0.1:PORT
import { writeFileSync } from 'node:fs'
import { Redis } from 'ioredis'

const [url] = process.argv.slice(2)
if (!url) throw new Error('Give the URL of a Redis 8.0.2 server')
const redis = new Redis(url, { replyMapping: 'resp3' })

const specOf = (search) => (search.type === 'unknown' ? undefined : search.spec)

function rows([name, arity, flags, first, last, step, categories, tips, keySpecs, subcommands], docs) {
  const { group, since = '', subcommands: subcommandDocs } = docs[name]
  const specs = keySpecs.map((spec) => [spec.flags.join(' '), specOf(spec.begin_search), specOf(spec.find_keys)])
  const categoryNames = categories.map((category) => category.slice(1)).join(' ')
  const row = [name.toLowerCase(), arity, flags.join(' '), [first, last, step], categoryNames, tips.join(' ')]
  return [[...row, group, since, specs], ...subcommands.flatMap((subcommand) => rows(subcommand, subcommandDocs))]
}

const docs = await redis.call('COMMAND', 'DOCS')
const table = (await redis.call('COMMAND')).flatMap((command) => rows(command, docs))
table.sort(([a], [b]) => (a < b ? -1 : 1))
writeFileSync(
  new URL('../lib/recorded/commands.json', import.meta.url),
  `[\n${table.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`,
)

function argumentRow({
  name,
  type,
  display_text,
  key_spec_index,
  token,
  since,
  deprecated_since,
  flags,
  arguments: parts,
}) {
  const shown = display_text === name ? undefined : display_text
  const facts = { display_text: shown, key_spec_index, token, since, deprecated_since, flags }
  if (parts) return [name, type, facts, parts.map(argumentRow)]
  return Object.values(facts).some((fact) => fact !== undefined) ? [name, type, facts] : [name, type]
}

function syntaxLines([name, { module, doc_flags, deprecated_since, arguments: parts, subcommands = {} }]) {
  const syntax = JSON.stringify({ module, doc_flags, deprecated_since, arguments: parts?.map(argumentRow) })
  const own = syntax === '{}' ? [] : [`"${name.toLowerCase()}":${syntax}`]
  return [...own, ...Object.entries(subcommands).flatMap(syntaxLines)]
}

writeFileSync(
  new URL('../lib/recorded/syntax.ts', import.meta.url),
  `// Written by scripts/record-command-facts.mjs. It is text, so that importing it costs no parsing.
export const RECORDED_SYNTAX: string = String.raw\`{
${Object.entries(docs).flatMap(syntaxLines).sort().join(',\n')}
}\`
`,
)
redis.disconnect()
