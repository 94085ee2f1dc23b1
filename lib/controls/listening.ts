import { listeners } from '../features/listeners'
import type { Listener, ListenOptions } from '../features/listeners/types'
import { announcedHost } from './announced'
import { book, claim, keyOf } from './book'
import { checkInteger, checkOptions, wrongArgument } from './checks'
import { ownPromise } from './realm'
import type { Server } from './server'

const isName = (value: unknown): boolean => typeof value === 'string' && value !== ''

function checkListenOptions(options: ListenOptions): void {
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

/** Opens a listener, and files the server under its address. A wrong option throws at once. */
export function listen(server: Server, options: ListenOptions): Promise<Listener> {
  checkListenOptions(options)
  const { engine } = server
  return ownPromise(engine.features.use(listeners).listen(options)).then((listener) => {
    const host = announcedHost(engine.config.values, listener.host)
    if (listener.port) claim((engine.host.endpoint = { host, port: listener.port }), server)
    claim(listener, server)
    book.listeners.add(keyOf(listener))
    const close = (): Promise<void> => {
      book.listeners.delete(keyOf(listener))
      return ownPromise(listener.close())
    }
    return { ...listener, close }
  })
}
