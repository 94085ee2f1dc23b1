// A value of each probabilistic type, and the commands that show it.
type Command = [name: string, ...args: (string | number)[]]

export const numbered = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, i) => prefix + i)

const ITEMS = numbered('item', 200)

/** Each key is named after its tag in `server.dump()`. */
export const PROBABILISTIC_DATA: Command[] = [
  ['BF.INSERT', 'bloom', 'CAPACITY', 20, 'ERROR', 0.1, 'ITEMS', ...ITEMS],
  ['CF.INSERT', 'cuckoo', 'CAPACITY', 64, 'ITEMS', ...ITEMS],
  ['CF.DEL', 'cuckoo', 'item0'],
  ['CMS.INITBYDIM', 'cms', 30, 3],
  ['CMS.INCRBY', 'cms', ...ITEMS.flatMap((item, i) => [item, i])],
  ['TOPK.RESERVE', 'topk', 5, 20, 3, 0.9],
  ['TOPK.INCRBY', 'topk', ...ITEMS.flatMap((item, i) => [item, i % 17])],
  ['TDIGEST.CREATE', 'tdigest', 'COMPRESSION', 20],
  ['TDIGEST.ADD', 'tdigest', ...ITEMS.map((_, i) => Math.sqrt(i))],
]

export const PROBABILISTIC_KEYS = ['bloom', 'cuckoo', 'cms', 'topk', 'tdigest']

export const PROBABILISTIC_QUERIES: Command[] = [
  ['BF.DEBUG', 'bloom'],
  ['BF.MEXISTS', 'bloom', ...numbered('item', 400)],
  ['CF.DEBUG', 'cuckoo'],
  ['CF.MEXISTS', 'cuckoo', ...numbered('item', 400)],
  ['CMS.INFO', 'cms'],
  ['CMS.QUERY', 'cms', ...ITEMS],
  ['TOPK.LIST', 'topk', 'WITHCOUNT'],
  ['TOPK.QUERY', 'topk', ...ITEMS],
  ['TOPK.COUNT', 'topk', ...ITEMS],
  ['TDIGEST.QUANTILE', 'tdigest', 0, 0.1, 0.5, 0.9, 1],
  ['TDIGEST.INFO', 'tdigest'],
]
