import type { Family } from '../../harness/sequences'

export const transactions: Family = {
  templates: [
    '(MULTI | EXEC | EXEC | DISCARD | UNWATCH)',
    '(MULTI | EXEC | WATCH {<key>})',
    '(MULTI | EXEC | FLUSHDB)',
  ],
}
