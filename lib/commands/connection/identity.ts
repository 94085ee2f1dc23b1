import type { Client } from '../../engine/clients/client'
import { error } from '../../engine/errors'
import type { Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { OK } from '../../protocol/reply'

/** CLIENT LIST separates its fields with spaces, so a name is visible ASCII alone. */
const isVisibleAscii = (text: string): boolean => !/[^!-~]/.test(text)

export function checkClientName(name: string): string {
  if (!isVisibleAscii(name)) throw error('Client names cannot contain spaces, newlines or special characters.')
  return name
}

const LIBRARY_FIELDS = new Map<string, keyof Client & `library${string}`>([
  ['lib-name', 'libraryName'],
  ['lib-ver', 'libraryVersion'],
])

export const identityHandlers: Handlers = {
  'client|id': ({ client }) => client.id,
  'client|getname': ({ client }) => client.name || null,

  'client|setname'(call) {
    call.client.name = checkClientName(call.next())
    return OK
  },

  'client|setinfo'(call) {
    const [attribute, value] = call.rest()
    const field = LIBRARY_FIELDS.get(attribute.toLowerCase())
    if (!field) throw error(`Unrecognized option '${beforeNul(attribute)}'`)
    if (!isVisibleAscii(value)) throw error(`${attribute} cannot contain spaces, newlines or special characters.`)
    call.client[field] = value
    return OK
  },
}
