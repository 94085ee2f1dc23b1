import { CommandError } from '../../protocol/reply'
import type { Config } from '../config/config'
import type { Client } from './client'

/** A loopback address, or the path of a Unix socket. */
const LOCAL_ADDRESS = /^(127\.0\.0\.1:|\[::1\]:)|^[^[\d].*:0$/

const DENIED =
  "DENIED Redis is running in protected mode because protected mode is enabled and no password is set for the default user. In this mode connections are only accepted from the loopback interface. If you want to connect from external computers to Redis you may adopt one of the following solutions: 1) Just disable protected mode sending the command 'CONFIG SET protected-mode no' from the loopback interface by connecting to Redis from the same host the server is running, however MAKE SURE Redis is not publicly accessible from internet if you do so. Use CONFIG REWRITE to make this change permanent. 2) Alternatively you can just disable the protected mode by editing the Redis configuration file, and setting the protected mode option to 'no', and then restarting the server. 3) If you started the server manually just for testing, restart it with the '--protected-mode no' option. 4) Set up an authentication password for the default user. NOTE: You only need to do one of the above things in order for the server to start accepting connections from the outside."

/** Whether a setting such as `enable-debug-command` lets a client in. One inside the process always may. */
export function isEnabledFor(client: Client, setting: 'no' | 'yes' | 'local'): boolean {
  const transport = client.connection?.transport
  if (!transport || transport.isInProcess || setting === 'yes') return true
  return setting === 'local' && LOCAL_ADDRESS.test(transport.address)
}

/** The error for a new client from another machine, while the default user has no password. */
export function protectedModeRefusal(config: Config, client: Client): CommandError | undefined {
  const isProtected = config.values['protected-mode'] && client.user.acceptsAnyPassword
  return isProtected && !isEnabledFor(client, 'local') ? new CommandError(DENIED) : undefined
}
