import { CorruptData } from './format'

/** Three bytes of input can give at most this many of output. */
const LONGEST_MATCH = 264

export function decompressLzf(input: Buffer, length: number): Buffer {
  const invalid = (): CorruptData => new CorruptData('invalid LZF compressed string')
  if (length > (input.length * LONGEST_MATCH) / 3) throw invalid()
  const output = Buffer.allocUnsafe(length)
  let written = 0
  for (let at = 0; at < input.length;) {
    const control = input[at++]
    if (control < 32) {
      if (at + control >= input.length || written + control >= length) throw invalid()
      written += input.copy(output, written, at, (at += control + 1))
      continue
    }
    const count = 2 + (control >> 5) + (control >> 5 === 7 ? input[at++] : 0)
    const distance = 1 + ((control & 31) << 8) + input[at++]
    if (!(distance <= written && written + count <= length)) throw invalid()
    for (const end = written + count; written < end; written++) output[written] = output[written - distance]
  }
  if (written !== length) throw invalid()
  return output
}
