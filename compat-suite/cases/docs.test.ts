import { createHash } from 'node:crypto'
import { inPairs } from '../../lib/protocol/reply'
import { compat } from '../harness'

const PROSE = ['summary', 'complexity', 'history', 'replaced_by']

/** Valkey describes some arguments too. */
const withoutSummary = (_: string, value: unknown) =>
  Array.isArray(value) && value[0] === 'name'
    ? inPairs(value)
        .filter(([field]) => field !== 'summary')
        .flat()
    : value

/** A fingerprint of each command's fields, other than its sentences. */
function facts(docs: unknown[]): string[] {
  return inPairs(docs).flatMap(([name, flat]) => {
    const { subcommands = [], ...fields } = Object.fromEntries(inPairs(flat as unknown[]))
    const kept = JSON.stringify(
      Object.entries(fields).filter(([field]) => !PROSE.includes(field)),
      withoutSummary,
    )
    const fingerprint = createHash('sha1').update(kept).digest('hex').slice(0, 8)
    return [`${String(name).toLowerCase()} ${fingerprint}`, ...facts(subcommands)]
  })
}

compat('COMMAND DOCS has the facts of every command', async (t) => {
  await t.see('COMMAND DOCS', facts((await t.redis.call('COMMAND', 'DOCS')) as unknown[]).sort())
  await t.see('by name', facts((await t.main.quietly('COMMAND DOCS GET nosuch config|get get')) as unknown[]))
  await t.send('COMMAND DOCS nosuch')
})

compat('HELP begins with its heading and ends with itself', async (t) => {
  const names =
    'ACL CLIENT COMMAND CONFIG DEBUG FUNCTION LATENCY MEMORY MODULE OBJECT PUBSUB SCRIPT SLOWLOG XGROUP XINFO'
  for (const name of names.split(' ')) {
    const lines = await t.main.quietly([name, 'HELP'])
    await t.see(`${name} HELP`, Array.isArray(lines) ? [lines[0], lines.includes('HELP') && lines.at(-2)] : lines)
  }
})

compat('CLUSTER HELP without a cluster', 'CLUSTER HELP')
