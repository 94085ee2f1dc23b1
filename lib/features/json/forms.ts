// What must be known of documents before any is met.

/** As TYPE gives it, and as RDB files name it. */
export const TYPE_NAME = 'ReJSON-RL'

/** Whether `{ $json: content }` with these names in its content is a hash's field, as bytes or with a TTL. */
export function isFieldForm(names: readonly string[]): boolean {
  if (names.length === 1) return names[0] === '$base64'
  return names.length === 2 && names.includes('$value') && names.includes('$ttl')
}
