import type { ListEnd } from '../../structures/list'

export const ENDS: readonly ListEnd[] = ['left', 'right']

export const PUSH_EVENT: Readonly<Record<ListEnd, string>> = { left: 'lpush', right: 'rpush' }
export const POP_EVENT: Readonly<Record<ListEnd, string>> = { left: 'lpop', right: 'rpop' }
export const POP_COMMAND: Readonly<Record<ListEnd, string>> = { left: 'LPOP', right: 'RPOP' }
