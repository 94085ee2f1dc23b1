import type { Feature } from '../../engine/handlers'

const COMMANDS = ['delex', 'delifeq', 'digest', 'msetex', 'stralgo']

/** The commands on strings that only other versions than Redis 8.0.2 have. */
export const addedStrings: Feature = {
  hasCommand: ({ name }) => COMMANDS.includes(name),
  load: () => (require('./code') as typeof import('./code')).code,
}
