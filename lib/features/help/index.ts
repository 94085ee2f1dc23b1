import type { Feature } from '../../engine/handlers'

/** The HELP subcommands and COMMAND DOCS. */
export const help: Feature = {
  hasCommand: ({ name }) => name.endsWith('|help') || name === 'command|docs',
  load: () => (require('./code') as typeof import('./code')).code,
}
