// A command may wait in a queue, or be sent again, long after the application's call. This keeps the line of that call.
import { type CallSite, captureSite, transcripts, writingFrom } from '../../controls/transcripts'

type SendCommand = (this: unknown, command: object, stream?: unknown, node?: unknown) => unknown

/** Global, since a cluster client and its nodes' clients may be adapted by different copies of this module. */
const SITE = Symbol.for('ioredis-double.site')

/** The `sendCommand` for a prototype. An inherited one is looked up at each call, so that a spy on ioredis's own is seen. */
export function sendCommandNotingSites(prototype: object): SendCommand {
  const own = Object.getOwnPropertyDescriptor(prototype, 'sendCommand')?.value as SendCommand | undefined
  const parent = Object.getPrototypeOf(prototype) as { sendCommand: SendCommand }
  const base = (): SendCommand => own ?? parent.sendCommand
  return function (command, ...rest) {
    if (!transcripts.current) return base().call(this, command, ...rest)
    const site = ((command as { [SITE]?: CallSite })[SITE] ??= captureSite())
    return writingFrom(site, () => base().call(this, command, ...rest))
  }
}
