export { getServer } from './client/address-book'
export { Redis as default, Redis } from './client/redis'
export { Server, type ServerOptions } from './controls/server'
