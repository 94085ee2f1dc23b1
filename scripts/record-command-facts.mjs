// Rewrites lib/recorded/commands.json and lib/recorded/syntax.ts from the reference
// server's COMMAND. It keeps facts and no prose.
//   node scripts/record-command-facts.mjs redis://127.0.0.1:PORT
import { writeFileSync } from 'node:fs'
import { Redis } from 'ioredis'
import { commandRows, linesOf, syntaxes } from './facts/commands.mjs'

const [url] = process.argv.slice(2)
if (!url) throw new Error('Give the URL of a Redis 8.0.2 server')
const redis = new Redis(url, { replyMapping: 'resp3' })

const table = await commandRows(redis)
writeFileSync(
  new URL('../lib/recorded/commands.json', import.meta.url),
  `[\n${table.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`,
)

const described = (await syntaxes(redis)).filter(([, syntax]) => JSON.stringify(syntax) !== '{}')
writeFileSync(
  new URL('../lib/recorded/syntax.ts', import.meta.url),
  `// Written by scripts/record-command-facts.mjs. It is text, so that importing it costs no parsing.
export const RECORDED_SYNTAX: string = String.raw\`{
${linesOf(described)}
}\`
`,
)
redis.disconnect()
