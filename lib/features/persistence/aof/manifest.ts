import { toBytes, toText } from '../../../protocol/bytes'
import { quote, splitWords } from '../../../protocol/quoting'
import { inPairs } from '../../../protocol/reply'
import { CorruptData } from '../../../rdb/format'

/** One file of an append-only log: its base, an increment after that, or history that is no longer needed. */
export interface Part {
  readonly name: string
  readonly sequence: number
  readonly type: 'b' | 'i' | 'h'
}

/** Leaves room to count on exactly. */
const LAST_SEQUENCE = 2 ** 52

function parsePart(line: string): Part | undefined {
  const words = splitWords(line) ?? []
  const fields = new Map(inPairs(words).map(([key, value]) => [key.toLowerCase(), value]))
  const [name, sequence, type] = [fields.get('file'), Number(fields.get('seq')), fields.get('type')]
  const isWellFormed =
    words.length % 2 === 0 &&
    name &&
    !/[/\\\0]/.test(name) &&
    Number.isInteger(sequence) &&
    sequence > 0 &&
    sequence <= LAST_SEQUENCE
  return isWellFormed && (type === 'b' || type === 'i' || type === 'h')
    ? { name: toText(name), sequence, type }
    : undefined
}

/** The parts in the order in which they are listed. Throws CorruptData. */
export function parseManifest(bytes: Buffer): Part[] {
  const lines = bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .split('\n')
  const parts = lines.flatMap((line, i) => {
    if (/^\s*(#|$)/.test(line)) return []
    const part = parsePart(line)
    if (!part) throw new CorruptData(`line ${i + 1} is not like "file NAME seq 1 type b"`)
    return [part]
  })
  if (parts.length === 0) throw new CorruptData('it lists no file')
  if (parts.filter(({ type }) => type === 'b').length > 1) throw new CorruptData('it lists more than one base file')
  const increments = parts.filter(({ type }) => type === 'i')
  if (increments.some(({ sequence }, i) => i > 0 && sequence <= increments[i - 1].sequence))
    throw new CorruptData('its increments are out of order')
  if (new Set(parts.map(({ name }) => name)).size < parts.length) throw new CorruptData('it lists a file twice')
  return parts
}

export function formatManifest(parts: readonly Part[]): string {
  const spelled = (name: string): string => (/^[\w.-]+$/.test(name) ? name : quote(toBytes(name)))
  return parts.map(({ name, sequence, type }) => `file ${spelled(name)} seq ${sequence} type ${type}\n`).join('')
}
