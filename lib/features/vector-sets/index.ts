import type { CommandRow } from '../../engine/commands/recorded-table'
import type { Feature } from '../../engine/handlers'
import commands from '../../recorded/commands.json'

/** Vector sets. */
export const vectorSets: Feature = {
  module: {
    name: 'vectorset',
    version: 1,
    options: ['handle-io-errors', 'handle-repl-async-load'],
    isBuiltIn: true,
    categories: [],
    claims: (name) => /^v(add|card|dim|emb|getattr|info|ismember|links|randmember|range|rem|setattr|sim)$/.test(name),
    rows: () => (commands as CommandRow[]).filter(([name]) => vectorSets.module!.claims(name)),
  },
  load: () => ({}),
}
