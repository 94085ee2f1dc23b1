import type { AddedType } from '../../engine/features'
import type { Feature } from '../../engine/handlers'
import { type Kind, TYPE_NAMES } from './kinds'
import { parameters } from './parameters'

const stored = (): typeof import('./stored') => require('./stored') as typeof import('./stored')

const KINDS = Object.keys(TYPE_NAMES) as Kind[]

const valueTypeOf = (kind: Kind): AddedType => ({
  name: TYPE_NAMES[kind],
  codec: () => stored().codecOf(kind),
  commandsToLoad(what, key, value, reader) {
    const content = reader.form(value, `$${kind}`)
    if (typeof content !== 'object' || content === null || !('state' in content)) return undefined
    return [stored().commandToLoad(kind, what, key, content.state, reader)]
  },
})

/** Bloom and cuckoo filters, count-min sketches, top-k and t-digests. */
export const probabilistic: Feature = {
  module: {
    name: 'bf',
    version: 80001,
    options: [],
    categories: KINDS,
    claims: (name) => /^(bf|cf|cms|topk|tdigest)\./.test(name),
    rows: () => (require('./rows') as typeof import('./rows')).rows,
  },
  valueTypes: KINDS.map(valueTypeOf),
  parameters,
  load: () => (require('./code') as typeof import('./code')).code,
}
