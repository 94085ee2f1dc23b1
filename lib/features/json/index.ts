import type { AddedType } from '../../engine/features'
import type { Feature } from '../../engine/handlers'
import { TYPE_NAME } from './type-name'

const documentType: AddedType = {
  name: TYPE_NAME,
  codec: () => (require('./codec') as typeof import('./codec')).documentCodec,
  commandsToLoad(what, key, value, reader) {
    const data = reader.form(value, '$json')
    const text = reader.form(value, '$jsonText')
    if (data === undefined && text === undefined) return undefined
    return (require('./load') as typeof import('./load')).commandsToSet(what, key, { data, text }, reader)
  },
}

/** JSON documents. */
export const json: Feature = {
  module: {
    name: 'ReJSON',
    version: 80001,
    options: ['handle-io-errors'],
    categories: ['json'],
    claims: (name) => name.startsWith('json.'),
    rows: () => (require('./rows') as typeof import('./rows')).rows,
  },
  valueTypes: [documentType],
  load: () => (require('./code') as typeof import('./code')).code,
}
