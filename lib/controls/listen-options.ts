import type { ListenOptions } from '../features/listeners/listener'
import { checkInteger, checkOptions, wrongArgument } from './checks'

const isName = (value: unknown): boolean => typeof value === 'string' && value !== ''

export function checkListenOptions(options: ListenOptions): void {
  checkOptions('the options of listen()', options, ['port', 'host', 'path', 'tls'])
  const { port, host, path, tls } = options
  if (port !== undefined) checkInteger("'port'", port, 0, 65535)
  if (host !== undefined && !([host].flat().length > 0 && [host].flat().every(isName))) {
    throw wrongArgument("'host'", 'an address or an array of addresses', host)
  }
  if (tls !== undefined && typeof tls !== 'boolean') {
    throw wrongArgument("'tls'", "true or false (certificates go in the server's tls-* parameters)", tls)
  }
  if (path !== undefined && (!isName(path) || port !== undefined || host !== undefined || tls)) {
    throw wrongArgument("'path'", "a socket's path, with no 'port', 'host' or 'tls' beside it", options)
  }
}
