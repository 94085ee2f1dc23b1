/** What TYPE gives for each kind of value. A kind's own name is its ACL category, and its tag in `server.dump()`. */
export const TYPE_NAMES = {
  bloom: 'MBbloom--',
  cuckoo: 'MBbloomCF',
  cms: 'CMSk-TYPE',
  topk: 'TopK-TYPE',
  tdigest: 'TDIS-TYPE',
} as const

export type Kind = keyof typeof TYPE_NAMES
