// Which children of a test get the preload, and what they are told.
import { join } from 'node:path'
import { book } from '../../controls/book'
import { settings } from '../../controls/settings'
import { globalState } from '../../runtime/global-state'
import { realProcess } from '../../runtime/real-time'
import { isTornDown } from '../../runtime/sandbox'
import type { Handover } from './handover'
import type { Hub } from './hub'
import { hookLaunches, type Launch } from './launches'
import { type Link, usesParentServers } from './link'

/** The build gives it. A user's bundle has none. */
declare const PACKAGE_FOLDER: string | undefined

/** The programs in which BullMQ and Bull run a sandboxed processor. */
const PROCESSOR =
  /[\\/](bullmq[\\/]dist[\\/]\w+[\\/]classes[\\/]main(-worker)?|bull[\\/]lib[\\/]process[\\/]master)\.js$/

/** node:test gives it to the process of each test file. */
const TEST_FILE_MARK = 'NODE_TEST_CONTEXT'

const state = globalState<{ hub: Hub | undefined; isOver: boolean }>('children', () => ({
  hub: undefined,
  isOver: false,
}))

const folder = typeof PACKAGE_FOLDER === 'string' ? PACKAGE_FOLDER : undefined

/** Bun and Deno start their children in other ways, and do not read NODE_OPTIONS as Node does. */
const isNode = !realProcess.versions.bun && !realProcess.versions.deno

export const canShareServers = isNode && folder !== undefined

const isSharing = (): boolean => settings.intercept.includes('child-processes')

/** The process of `node --test` may have our settings too, but each test file must have servers of its own. */
function isTestFile({ variables }: Launch): boolean {
  return !realProcess.env[TEST_FILE_MARK] && variables.some((pair) => pair.startsWith(`${TEST_FILE_MARK}=`))
}

function wayFor(launch: Launch): Pick<Link, 'state' | 'socket'> | undefined {
  if (!isSharing()) return launch.words.some((word) => PROCESSOR.test(word)) ? { state: 'unshared' } : undefined
  if (isTestFile(launch)) return undefined
  if (launch.blocks) return { state: 'blocked' }
  state.hub ??= new (require('./hub') as typeof import('./hub')).Hub()
  return { state: 'shared', socket: state.hub.path }
}

function handoverFor(launch: Launch): Handover | undefined {
  const way = folder && !isTornDown() && !state.isOver && wayFor(launch)
  if (!way) return undefined
  const { passthrough, intercept } = settings
  const link = { ...way, settings: { passthrough, intercept }, listeners: [...book.listeners] }
  return { preload: join(folder, 'preload.js'), link }
}

/** Cuts the children off, and removes the socket. The next child gets a new one. */
export function closeHub(): void {
  state.hub?.close()
  state.hub = undefined
}

/** For a test file that has ended, in a process that may go on to run others. */
export function leaveChildrenAlone(): void {
  state.isOver = true
  closeHub()
}

/** Treats children as the settings say, from now on. The preload does that in a child that shares its parent's servers. */
export function watchChildren(): void {
  if (canShareServers && !usesParentServers()) hookLaunches(handoverFor, realProcess)
}
