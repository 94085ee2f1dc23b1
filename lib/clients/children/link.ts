// What a parent tells a child process or thread as it starts it.
import type { Settings } from '../../controls/settings'

export interface Link {
  /** With 'blocked', the parent waits for the child and cannot answer it. With 'unshared', the child only warns. */
  readonly state: 'shared' | 'blocked' | 'unshared'
  /** The path of the parent's private socket, if the state is 'shared'. */
  readonly socket?: string
  readonly settings: Required<Pick<Settings, 'passthrough' | 'intercept'>>
  /** Where the parent's servers listen on the real network. */
  readonly listeners: readonly string[]
}

// On the global object, since the preload is a bundle of its own. A test runner's sandbox in the child does not see it.
const LINK = Symbol.for('ioredis-double.link')
const holder = globalThis as { [LINK]?: Link | undefined }

/** There is none unless a parent started this process or thread with the preload. */
export const linkToParent = (): Link | undefined => holder[LINK]

export function setLinkToParent(link: Link | undefined): void {
  holder[LINK] = link
}

/** Whether the clients of this process or thread belong on its parent's servers. */
export const usesParentServers = (): boolean => (holder[LINK]?.state ?? 'unshared') !== 'unshared'
