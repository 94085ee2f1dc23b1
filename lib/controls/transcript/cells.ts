// Commands and replies in a few words. Whatever is not plain is quoted and escaped, as by MONITOR.
import { quote } from '../../protocol/quoting'
import { isArrayReply, type Reply } from '../../protocol/reply'

const MAX_WORD = 28
const MAX_ITEMS = 8
const MAX_DEPTH = 3
const SECRET_AFTER = /^(auth|auth2|requirepass|masterauth|setuser)$/i

const quoted = (bytes: string): string => quote(bytes.slice(0, MAX_WORD)) + (bytes.length > MAX_WORD ? '…' : '')

const showWord = (bytes: string): string => (/^[!#-[\]-~]{1,40}$/.test(bytes) ? bytes : quoted(bytes))

function showSome<T>(items: readonly T[], show: (item: T) => string): string[] {
  return [...items.slice(0, MAX_ITEMS).map(show), ...(items.length > MAX_ITEMS ? ['…'] : [])]
}

export const showWords = (words: readonly string[]): string => showSome(words, showWord).join(' ')

/** A failure's output goes to logs, so what follows a word such as AUTH is left out. */
export function showCommand([name, ...args]: readonly string[]): string {
  const command = name.toUpperCase()
  const mayHoldSecret = ['AUTH', 'HELLO', 'CONFIG', 'ACL', 'MIGRATE'].includes(command)
  const secretFrom = mayHoldSecret ? [name, ...args].findIndex((word) => SECRET_AFTER.test(word)) : -1
  if (secretFrom < 0) return showWords([command, ...args])
  return `${showWords([command, ...args.slice(0, secretFrom)])} (hidden)`
}

const plainText = (bytes: string): string => quote(bytes.slice(0, 4 * MAX_WORD)).slice(1, -1)

export function showReply(reply: Reply, depth = 0): string {
  if (reply === null) return 'nil'
  if (typeof reply === 'string') return quoted(reply)
  if (typeof reply !== 'object') return String(reply)
  const list = (items: readonly Reply[]): string =>
    depth >= MAX_DEPTH ? '[…]' : `[${showSome(items, (item) => showReply(item, depth + 1)).join(', ')}]`
  if (isArrayReply(reply)) return list(reply)
  switch (reply.kind) {
    case 'error':
      return plainText(reply.message)
    case 'status':
    case 'bignumber':
      return plainText(reply.text)
    case 'verbatim':
      return quoted(reply.text)
    case 'double':
    case 'boolean':
      return String(reply.value)
    case 'null-array':
      return 'nil'
    case 'attribute':
      return showReply(reply.reply, depth)
    case 'sequence':
      return showSome(reply.items, (item) => showReply(item, depth)).join(' ')
    default:
      return list(reply.items)
  }
}
