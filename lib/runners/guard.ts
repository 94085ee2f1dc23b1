import { watchChildren } from '../clients/children/parent'
import { redirectLibrariesWhen } from '../clients/ioredis/redirect'
import { watchNetwork } from '../clients/network/watch'
import { releaseChildrenAtEndOfFile } from './file-end'

/** As much of Vitest's mocker as we use. The first method replaced the second in 2.1. */
interface Mocker {
  getMockerRegistry?(): { keys(): Iterable<string> }
  getMocks?(): object
}

/** By the marks of Jest, Vitest, node:test and tap, of Bun and AVA, and of Mocha and Jasmine. */
function isInTest(): boolean {
  const { JEST_WORKER_ID, VITEST, NODE_TEST_CONTEXT, TAP, NODE_ENV } = process.env
  const hasGlobals = 'describe' in globalThis && 'it' in globalThis
  return Boolean(JEST_WORKER_ID || VITEST || NODE_TEST_CONTEXT || TAP) || NODE_ENV === 'test' || hasGlobals
}

const vitestMocker = (): Mocker | undefined => (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__

function isIoredisMockedInVitest(): boolean {
  const mocker = vitestMocker()
  const mocked = mocker?.getMockerRegistry?.().keys() ?? Object.keys(mocker?.getMocks?.() ?? {})
  return Array.from(mocked).some((path) => /[\\/](ioredis|iovalkey)[\\/]built[\\/]index\.js/.test(path))
}

/** What importing the package does in a test, with no set-up entry. Elsewhere it changes nothing. */
export function guardIfInTest(): void {
  if (!isInTest()) return
  watchNetwork()
  watchChildren()
  releaseChildrenAtEndOfFile()
  // Vitest applies `vi.mock` only to the code that it transforms, and that leaves out node_modules.
  if (vitestMocker()) redirectLibrariesWhen(isIoredisMockedInVitest)
}
