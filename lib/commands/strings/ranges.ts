import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { checkStringSize } from '../shared/string-size'

function getRange(call: Call): string {
  const key = call.next()
  const start = call.int64()
  const end = call.int64()
  const value = call.db.readString(key) ?? ''
  if (start < 0 && end < 0 && start > end) return ''
  const fromStart = (index: number): number => (index < 0 ? Math.max(value.length + index, 0) : index)
  const first = fromStart(Number(start))
  const last = Math.min(fromStart(Number(end)), value.length - 1)
  return first > last ? '' : value.slice(first, last + 1)
}

function writeAt(call: Call, key: string, offset: number, bytes: string): number {
  checkStringSize(call, offset + bytes.length)
  const value = call.db.editBytes(key)
  value.write(offset, bytes)
  return value.length
}

export const rangeHandlers: Handlers = {
  strlen: (call) => call.db.readString(call.next())?.length ?? 0,
  getrange: getRange,
  substr: getRange,

  setrange(call) {
    const key = call.next()
    const offset = call.integer()
    const bytes = call.next()
    if (offset < 0) throw error('offset is out of range')
    const current = call.db.editString(key)
    if (bytes === '') return current?.length ?? 0
    const length = writeAt(call, key, offset, bytes)
    call.db.changed(key, 'setrange')
    return length
  },

  append(call) {
    const [key, bytes] = call.rest()
    const current = call.db.editString(key)
    if (current === undefined) call.db.set(key, bytes)
    const length = current === undefined ? bytes.length : writeAt(call, key, current.length, bytes)
    call.db.changed(key, 'append')
    return length
  },
}
