import type { Family } from '../../harness/sequences'

/** Commands on keys of any type. Mixed into a family, they also give it keys of the wrong type. */
export const keys: Family = {
  templates: [
    '((DEL | UNLINK | EXISTS | TOUCH) {<key>} | (TYPE | PERSIST) <key> | DBSIZE | SET <key> <value>)',
    '((RENAME | RENAMENX) <key> <key> | EXPIRE <key> <seconds> [NX | XX] | PEXPIREAT <key> <timestamp> [NX | XX] [GT | LT])',
    '~approximate(5) (TTL | EXPIRETIME) <key>',
  ],
}
