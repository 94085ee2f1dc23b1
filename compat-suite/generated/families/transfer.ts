import { Engine } from '../../../lib/engine/engine'
import { codecsOf } from '../../../lib/features/persistence/codecs'
import { redis8 } from '../../../lib/profiles/redis-8'
import type { Family } from '../../harness/sequences'

const quoted = (bytes: string) => `"${Buffer.from(bytes, 'latin1').toString('hex').replace(/../g, '\\x$&')}"`

/** The commands that carry a value to another key or database. */
export const transfer: Family = {
  words: {
    db: ['0', '0', '1', '1', '16'],
    payload: ['12', 'text', ''].map((value) => quoted(codecsOf(new Engine({ profile: redis8 })).dump(value))),
  },
  templates: [
    'COPY <key> <key> [DB <db>] [REPLACE]',
    '(MOVE <key> <db> | SWAPDB <db> <db>)',
    'OBJECT (ENCODING | REFCOUNT | FREQ) <key>',
    'RESTORE <key> (0 | 1000000 | -1) <payload> [REPLACE] [IDLETIME <count>] [FREQ <count>]',
    // If a spoiled line loses its ABSTTL, neither time may run out during the sequence.
    'RESTORE <key> (1000000000000 | 4000000000000) <payload> ABSTTL [REPLACE]',
  ],
}
