import type { AddedType } from '../../engine/features'
import type { Feature } from '../../engine/handlers'
import type { QueryScope } from './commands/label-queries'
import { parameters } from './parameters'

const isDescription = (content: unknown): content is object =>
  Object.prototype.toString.call(content) === '[object Object]'

const seriesType: AddedType = {
  name: 'TSDB-TYPE',
  ownEncoding: 'dblSeries',
  codec: () => (require('./codec') as typeof import('./codec')).seriesCodec,
  commandsToLoad(what, key, value, reader) {
    const content = reader.form(value, '$timeseries')
    if (!isDescription(content)) return undefined
    return (require('./load') as typeof import('./load')).commandsToCreate(what, key, content, reader)
  },
}

/** Time series. */
export const timeSeries: Feature<QueryScope> = {
  module: {
    name: 'timeseries',
    version: 80001,
    options: [],
    categories: ['timeseries'],
    claims: (name) => name.startsWith('ts.') || name === 'timeseries.refreshcluster',
    rows: () => (require('./rows') as typeof import('./rows')).rows,
  },
  valueTypes: [seriesType],
  parameters,
  load: () => (require('./code') as typeof import('./code')).code,
}
