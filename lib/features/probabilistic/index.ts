import type { Feature } from '../../engine/handlers'

/** Bloom and cuckoo filters, count-min sketches, top-k and t-digests. */
export const probabilistic: Feature = {
  module: {
    name: 'bf',
    version: 80001,
    options: [],
    categories: [],
    claims: (name) => /^(bf|cf|cms|topk|tdigest)\./.test(name),
    rows: () => [],
  },
  load: () => ({}),
}
