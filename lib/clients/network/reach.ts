import { globalState } from '../../runtime/global-state'

/** How far this test file or process has taken over its Redis clients. */
interface Reach {
  /** Which clients of ioredis, besides those of our own class, go to memory. */
  ioredis: 'no clients' | 'new clients' | 'all clients'
  /** The addresses to which a real cluster or real sentinels have sent a client of ioredis. */
  readonly realNodes: Set<string>
  /** The addresses that a warning has named. */
  readonly warnedOf: Set<string>
}

export const reach = globalState<Reach>('reach', () => ({
  ioredis: 'no clients',
  realNodes: new Set(),
  warnedOf: new Set(),
}))
