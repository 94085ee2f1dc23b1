import type { Feature } from '../../engine/handlers'

/** Time series. */
export const timeSeries: Feature = {
  module: {
    name: 'timeseries',
    version: 80001,
    options: [],
    categories: [],
    claims: (name) => name.startsWith('ts.'),
    rows: () => [],
  },
  load: () => ({}),
}
