import type { ExploreOptions, ExploreResult } from './types'

/**
 * Runs `body` many times, each from the data that the servers hold now and each with another order of commands and
 * replies that a real network could give. It rejects with an `ExploreError` at the first run that throws or cannot go on.
 */
export function explore(body: () => unknown, options: ExploreOptions = {}): Promise<ExploreResult> {
  return (require('./explore') as typeof import('./explore')).explore(body, options)
}
