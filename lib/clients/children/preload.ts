// dist/preload.js, which runs first in a child process or thread. It is a small bundle of its own, and leaves the rest
// of the package unloaded until the child has a Redis client.
import { Socket } from 'node:net'
import type { Address } from '../../controls/book'
import { settings } from '../../controls/settings'
import { callers } from '../../runtime/callers'
import { hookInto } from '../../runtime/seam'
import { onEachClient } from '../ioredis/construction'
import { libraryAmong } from '../network/dial'
import { kindOf } from '../node-redis/internals'
import { takeLink } from './handover'
import { hookLaunches } from './launches'
import { type Link, linkToParent, setLinkToParent } from './link'

/** Enough to see past Node's own frames, and a wrapper or two. */
const FRAMES = 20

const child = (): typeof import('./child') => require('./child') as typeof import('./child')

function awaitNodeRedis(): void {
  const { onEachEmitter } = require('../node-redis/emitters') as typeof import('../node-redis/emitters')
  onEachEmitter((emitter) => kindOf(emitter) && child().takeFirstOfNodeRedis(emitter))
}

/** A TLS connection comes this way too, so node:tls need not be loaded. */
function awaitDials(link: Link): void {
  hookInto(Socket.prototype, 'connect', (connect, socket, args) => {
    // `net.connect` hands on its arguments as one array.
    const [address] = args.flat() as Address[]
    const library = linkToParent() && address !== link.socket && libraryAmong(callers(FRAMES))
    if (library) child().noteDial(library, address)
    return connect.apply(socket, args)
  })
}

const link = takeLink(__filename)
if (link) {
  setLinkToParent(link)
  settings.passthrough = link.settings.passthrough
  awaitDials(link)
  if (link.state !== 'unshared') {
    settings.intercept = link.settings.intercept
    onEachClient((client) => child().takeFirstClient(client))
    if (settings.intercept.includes('node-redis')) awaitNodeRedis()
    // However it starts them, its own children can be answered just when it can.
    hookLaunches(() => ({ preload: __filename, link }), process)
  }
}
