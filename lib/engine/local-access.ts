import type { Client } from './client'

/** A loopback address, or the path of a Unix socket. */
const LOCAL_ADDRESS = /^(127\.0\.0\.1:|\[::1\]:)|^[^[\d].*:0$/

/** Whether a setting such as `enable-debug-command` lets a client in. One inside the process always may. */
export function isEnabledFor(client: Client, setting: 'no' | 'yes' | 'local'): boolean {
  const transport = client.connection?.transport
  if (!transport || transport.isInProcess || setting === 'yes') return true
  return setting === 'local' && LOCAL_ADDRESS.test(transport.address)
}
