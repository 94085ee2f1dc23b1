import type { Section } from '../../../engine/handlers'
import type { Database } from '../../../engine/keyspace/database'
import { line } from '../../../protocol/info-text'
import type { ValueType } from '../../../structures/value'

const TTL_SAMPLES = 100

const DISTRIBUTIONS: [ValueType, string][] = [
  ['string', 'strings_sizes'],
  ['list', 'lists_items'],
  ['set', 'sets_items'],
  ['zset', 'zsets_items'],
  ['hash', 'hashes_items'],
]

/** From a sample, as in Redis. */
function averageTtl({ contents: { expiries } }: Database, now: number): number {
  const count = Math.min(expiries.size, TTL_SAMPLES)
  let sum = 0
  for (let i = 0; i < count; i++)
    sum += Math.max(expiries.items[Math.floor((i * expiries.size) / count)].dueAt - now, 0)
  return count === 0 ? 0 : Math.floor(sum / count)
}

function sizeLabel(size: number): string {
  const power = size === 0 ? 0 : Math.floor(Math.log2(size) / 10)
  return size / 1024 ** power + ['', 'K', 'M', 'G'][power]
}

export const keyspace: Section<'databases'> = ({ databases, now, traits }) => {
  let text = ''
  for (const db of databases) {
    if (db.size === 0) continue
    const { expiries, fieldDeadlines } = db.contents
    const figures = `keys=${db.size},expires=${expiries.size},avg_ttl=${averageTtl(db, now)}`
    const hashes = `,${traits.infoCountsVolatileItems ? 'keys_with_volatile_items' : 'subexpiry'}=${fieldDeadlines.size}`
    text += line(`db${db.index}`, traits.infoLacksFieldExpiry ? figures : figures + hashes)
  }
  return text
}

export const keysizes: Section<'databases'> = ({ databases }) => {
  let text = ''
  for (const db of databases) {
    if (db.size === 0) continue
    for (const [type, name] of DISTRIBUTIONS) {
      const classes = db.contents.census.distribution(type).map(([size, keys]) => `${sizeLabel(size)}=${keys}`)
      if (classes.length > 0) text += line(`db${db.index}_distrib_${name}`, classes.join(','))
    }
  }
  return text
}
