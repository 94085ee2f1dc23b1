import type { ConfigValues } from '../engine/config/parameters'
import { toText } from '../protocol/bytes'

const LOOPBACK_OF_WILDCARD: Partial<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' }

/** The host to which redirections and sentinels send the clients of a server that listens on `bound`. */
export function announcedHost(values: Readonly<ConfigValues>, bound: string): string {
  const configured = values['cluster-enabled'] ? values['cluster-announce-ip'] : values['replica-announce-ip']
  return configured ? toText(configured) : (LOOPBACK_OF_WILDCARD[bound] ?? bound)
}
