import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { apiPage } from '../scripts/api-page'
import { commandsPage } from '../scripts/commands-page'
import { versionsPage } from '../scripts/versions-page'

test.each([
  ['api.md', apiPage],
  ['commands.md', commandsPage],
  ['differences.md', versionsPage],
  ['versions.md', versionsPage],
])('docs/%s matches its data (`npm run docs` rewrites it)', (name, write) => {
  const path = join(__dirname, '../docs', name)
  const page = write(readFileSync(path, 'utf8'))
  if (process.env.WRITE_DOCS) writeFileSync(path, page)
  expect(readFileSync(path, 'utf8')).toBe(page)
})
