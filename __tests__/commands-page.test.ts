import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { commandsPage } from '../scripts/commands-page'

const path = join(__dirname, '../docs/commands.md')

test('docs/commands.md matches the command table (`npm run docs` rewrites it)', () => {
  if (process.env.WRITE_DOCS) writeFileSync(path, commandsPage())
  expect(readFileSync(path, 'utf8')).toBe(commandsPage())
})
