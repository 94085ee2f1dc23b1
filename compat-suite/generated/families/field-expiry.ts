import type { Family } from '../../harness/sequences'
import { CHOSEN } from '../../harness/version'
import { hashes } from './hashes'

const FIELDS = 'FIELDS (1 <member> | 2 <member> <member> | 3 <member> <member> <member>)'
const EXPIRY = 'PXAT <timestamp> | EXAT <second> | (EX | PX) (0 | -1)'

/** On Valkey, a hash that has had a field with a TTL is a hash table. */
const ORDER_IS_RANDOM = CHOSEN === 'valkey-9.1'

/** The other commands on hashes, less those whose replies would be in a random order. */
export const besideExpiry: Family = {
  ...hashes,
  templates: hashes.templates.filter((template) => !(ORDER_IS_RANDOM && /HKEYS|HSCAN/.test(template))),
}

/** Every time that lies ahead is absolute, for the times decide the order of a small hash's fields. */
export const fieldExpiry: Family = {
  words: {
    member: ['m', 'n', 'o', '1', '""'],
    timestamp: ['4000000000000', '4000000000001', '4100000000000', '4100000000000', '1'],
    second: ['4000000000', '4200000000', '4200000000', '0', '70368744178'],
  },
  templates: [
    'HSET <key> {<member> <value>}',
    `(HPEXPIREAT <key> <timestamp> | HEXPIREAT <key> <second>) [NX | XX | GT | LT] ${FIELDS}`,
    `(HEXPIRE | HPEXPIRE) <key> (0 | -1 | 9223372036854775807) [NX | XX | GT | LT] ${FIELDS}`,
    `(HEXPIRETIME | HPEXPIRETIME | HPERSIST | HGETDEL) <key> ${FIELDS}`,
    `~approximate(5000) (HTTL | HPTTL) <key> ${FIELDS}`,
    `HGETEX <key> [PERSIST | ${EXPIRY}] ${FIELDS}`,
    `HSETEX <key> [FNX | FXX] [KEEPTTL | ${EXPIRY}] FIELDS (1 <member> <value> | 2 <member> <value> <member> <value>)`,
    `HPEXPIREAT <key> <timestamp> [XX] [GT | LT] ${FIELDS} [NX | XX]`,
    `HGETEX <key> ${FIELDS} (PERSIST | ${EXPIRY})`,
    `HSETEX <key> [NX | XX] [FNX | FXX] [${EXPIRY}] FIELDS 1 <member> <value> [FXX | KEEPTTL | PXAT <timestamp>]`,
    `${ORDER_IS_RANDOM ? '~unorderedPairs ' : ''}(HGETALL | OBJECT ENCODING) <key>`,
  ],
}
