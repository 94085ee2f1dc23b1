/** Whether an object with these names, in data to load, can be the value of a hash's field: as bytes, or with a TTL. */
export function isFieldForm(names: readonly string[]): boolean {
  if (names.length === 1) return names[0] === '$base64'
  return names.length === 2 && names.includes('$value') && names.includes('$ttl')
}
