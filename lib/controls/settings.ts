import { DEFAULT_VERSION, type ModuleName, type Version } from '../profiles/names'
import { globalState } from '../runtime/global-state'

/** What `configure` takes. */
export interface Settings {
  /**
   * What `ioredis-double/jest` and `ioredis-double/vitest` do between tests. With `true`, the default, each test
   * starts with empty servers. With `'rollback'` it starts from what the `beforeAll` hooks of its own `describe`
   * blocks left. With `false` it starts from what the last test left.
   */
  autoReset?: boolean | 'rollback'
  /**
   * With `'prompt'`, the default, connections and replies come as soon as races can still show. With `'network'` they
   * take turns of the event loop as a socket's do, so that code which forgets to wait fails as it does on Redis.
   */
  timing?: 'prompt' | 'network'
  /** The server to be, for those that are created from now on. The default is `'8.0'`, which is Redis 8.0.2. */
  version?: Version | '8.0.2'
  /** The modules of servers that are created from now on, in place of those that their version ships. */
  modules?: readonly ModuleName[]
  /** Whether the entries show a failed test's last Redis commands and replies: 20 of them with `true`, or this many. */
  commandsOnFailure?: boolean | number
  /**
   * The addresses that are real. A client that is made for one uses the network, with no warning. Each is a port, a
   * `host:port`, a `host:*`, a URL or a socket path.
   */
  passthrough?: readonly (string | number)[]
  /**
   * What a client finds at an address where no server is yet. With `'create'`, the default, it finds a new server.
   * With `'refuse'` it gets ECONNREFUSED, except at 127.0.0.1:6379.
   */
  unknownAddresses?: 'create' | 'refuse'
  /** What else reaches the in-memory servers: the clients of node-redis, and those of child processes and threads. */
  intercept?: readonly ('node-redis' | 'child-processes')[]
}

/** @internal */
export const settings = globalState<Required<Omit<Settings, 'modules'>> & Pick<Settings, 'modules'>>(
  'settings',
  () => ({
    autoReset: true,
    timing: 'prompt',
    version: DEFAULT_VERSION,
    modules: undefined,
    commandsOnFailure: false,
    passthrough: [],
    unknownAddresses: 'create',
    intercept: [],
  }),
)
