import type { Family } from '../../harness/sequences'

const FIELDS = 'FIELDS (1 <member> | 2 <member> <member> | 3 <member> <member> <member>)'
const EXPIRY = 'PXAT <timestamp> | EXAT <second> | (EX | PX) (0 | -1)'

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
    '(HGETALL | OBJECT ENCODING) <key>',
  ],
}
