import type { Feature } from '../../engine/handlers'

/** JSON documents. */
export const json: Feature = {
  module: {
    name: 'ReJSON',
    version: 80001,
    options: [],
    categories: ['json'],
    claims: (name) => name.startsWith('json.'),
    rows: () => [],
  },
  load: () => ({}),
}
