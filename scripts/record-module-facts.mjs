// Rewrites a file of lib/recorded/modules/ from the COMMAND of a Redis 8.0.2 that has loaded the module.
//   node scripts/record-module-facts.mjs redis://127.0.0.1:PORT NAME
import { mkdirSync, writeFileSync } from 'node:fs'
import { Redis } from 'ioredis'
import { commandRows } from './facts/commands.mjs'

const [url, name] = process.argv.slice(2)
if (!name) throw new Error("Give the server's URL, and the module's name as MODULE LIST has it")
const redis = new Redis(url, { replyMapping: 'resp3' })
const own = (await redis.call('COMMAND', 'LIST', 'FILTERBY', 'MODULE', name)).map((each) => each.toLowerCase())
const table = (await commandRows(redis)).filter(([command]) => own.includes(command))
redis.disconnect()
if (table.length === 0) throw new Error(`The server has no commands of a module named ${name}`)

const folder = new URL('../lib/recorded/modules/', import.meta.url)
mkdirSync(folder, { recursive: true })
writeFileSync(new URL(`${name}.json`, folder), `[\n${table.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`)
