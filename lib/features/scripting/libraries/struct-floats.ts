const scratch = Buffer.alloc(8)

/** The IEEE 754 bytes of a float or a double. A NaN has the sign that `tostring` shows. */
export function floatBytes(value: number, size: number, isBigEndian: boolean): string {
  if (size === 4) scratch.writeFloatBE(value)
  else scratch.writeDoubleBE(value)
  if (Number.isNaN(value)) scratch[0] = 0xff
  if (!isBigEndian) scratch.subarray(0, size).reverse()
  return scratch.toString('latin1', 0, size)
}

/** Reads a float or a double, by the number of bytes. */
export function floatFrom(bytes: string, isBigEndian: boolean): number {
  for (let i = 0; i < bytes.length; i++) scratch[i] = bytes.charCodeAt(isBigEndian ? i : bytes.length - 1 - i)
  return bytes.length === 4 ? scratch.readFloatBE() : scratch.readDoubleBE()
}
