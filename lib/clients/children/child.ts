// What the preload loads at a child's first Redis client.
import { type Address, book, keyOf } from '../../controls/book'
import { redirectEveryClient } from '../ioredis/redirect'
import { isReal } from '../network/addresses'
import type { Library } from '../network/dial'
import { warnOfDial } from '../network/warning'

export function redirectToParent(): void {
  redirectEveryClient('new clients')
}

/** A client is about to use the network. */
export function noteDial(library: Library, address: Address): void {
  if (!isReal(address) && !book.listeners.has(keyOf(address))) warnOfDial(library, address)
}
