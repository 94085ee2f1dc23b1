import { createHash } from 'node:crypto'
import { call, type Caller, readData } from './dataset'

const LONGEST_TEXT = 200
const HOUR = 3_600_000

/** Long text becomes its digest. A time within the next day becomes a distance, since it comes from a relative TTL. */
function abridge(_: string, value: unknown): unknown {
  if (typeof value === 'string' && value.length > LONGEST_TEXT) {
    return `${value.length} bytes, sha1 ${createHash('sha1').update(value, 'latin1').digest('hex')}`
  }
  const hours = typeof value === 'number' ? Math.round((value - Date.now()) / HOUR) : 0
  return hours >= 1 && hours <= 24 ? `in ${hours} h` : value
}

/** What `readData` gives, with each key's encoding, in a form that is small enough to keep as JSON. */
export async function contentsOf(server: Caller): Promise<Record<string, unknown>> {
  const data = await readData(server)
  for (const [name, facts] of Object.entries(data)) {
    const [, db, key] = /^(\d+) (.*)$/s.exec(name) ?? []
    if (db === undefined) continue
    await call(server, 'SELECT', db)
    data[name] = [await call(server, 'OBJECT', 'ENCODING', key), ...(facts as unknown[])]
  }
  return JSON.parse(JSON.stringify(data, abridge))
}
