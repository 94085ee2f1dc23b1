import { showAddress } from '../../controls/address'
import { type Address, keyOf } from '../../controls/book'
import { linkToParent } from '../children/link'
import type { Library } from './dial'
import { reach } from './reach'

const SET_UP =
  "list 'ioredis-double/jest' under Jest's setupFilesAfterEnv or 'ioredis-double/vitest' under Vitest's setupFiles, " +
  "or load 'ioredis-double/register' before the client is made"

const CURES: Record<Library, string> = {
  ioredis: SET_UP,
  'node-redis': "call configure({ intercept: ['node-redis'] }) before it connects",
  'node-redis 3': 'give it the port of getServer().listen(), or move to node-redis 4 or later',
}

function cureFor(library: Library): string {
  const link = linkToParent()
  if (!link || library === 'node-redis 3') return CURES[library]
  const names = new Set([...link.settings.intercept, ...(library === 'node-redis' ? [library] : []), 'child-processes'])
  const list = Array.from(names, (name) => `'${name}'`).join(', ')
  return `call configure({ intercept: [${list}] }) in the test, before this child process or thread starts`
}

/** Says, once for each address, that a client did what `deed` tells, and what would keep it in memory. */
export function warnOfNetwork(address: Address, deed: (address: string) => string, cure: string): void {
  if (reach.warnedOf.has(keyOf(address)) || linkToParent()?.listeners.includes(keyOf(address))) return
  reach.warnedOf.add(keyOf(address))
  const shown = showAddress(address)
  console.warn(
    `ioredis-double: ${deed(shown)} To keep it in memory, ${cure}. ` +
      `If a real server is meant, call configure({ passthrough: [${JSON.stringify(shown)}] }).`,
  )
}

export function warnOfDial(library: Library, address: Address): void {
  const deed = (shown: string): string => `a client of ${library} is connecting to ${shown} over the real network.`
  warnOfNetwork(address, deed, cureFor(library))
}
