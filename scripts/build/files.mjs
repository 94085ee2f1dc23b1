import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))
export const lib = join(root, 'lib')
export const dist = join(root, 'dist')

export function write(path, lines, mode) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, [lines].flat().join('\n') + '\n', { mode })
}
