import type { CommandRow } from '../../engine/commands/recorded-table'
import type { AddedType } from '../../engine/features'
import type { Feature } from '../../engine/handlers'
import commands from '../../recorded/commands.json'
import type { Numbering } from './numbering'

const vectorSetType: AddedType = {
  name: 'vectorset',
  codec: () => (require('./codec') as typeof import('./codec')).vectorSetCodec,
  commandsToLoad(what, key, value, reader) {
    const content = reader.form(value, '$vectorset')
    if (content === undefined) return undefined
    return (require('./load') as typeof import('./load')).commandsToCreate(what, key, content, reader)
  },
}

/** Vector sets. */
export const vectorSets: Feature<Numbering> = {
  module: {
    name: 'vectorset',
    version: 1,
    options: ['handle-io-errors', 'handle-repl-async-load'],
    isBuiltIn: true,
    areInCapitals: true,
    categories: [],
    claims: (name) => /^v(add|card|dim|emb|getattr|info|ismember|links|randmember|range|rem|setattr|sim)$/.test(name),
    rows: () => (commands as CommandRow[]).filter(([name]) => vectorSets.module!.claims(name)),
  },
  valueTypes: [vectorSetType],
  load: () => (require('./code') as typeof import('./code')).code,
}
