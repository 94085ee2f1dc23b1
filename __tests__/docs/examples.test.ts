// Runs the code in the README and docs/ against the built package. examples.ts says how each block is checked.
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { run } from '../package/install'
import { examplesOf } from './examples'

const root = join(__dirname, '../..')
const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ioredis-double-docs-')))
const pages = ['README.md', ...fs.readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
const examples = pages
  // The recipes need other packages, and environments/ runs them.
  .filter((page) => page.endsWith('.md') && page !== 'docs/recipes.md')
  .flatMap((page) => examplesOf(page, fs.readFileSync(join(root, page), 'utf8')))
const foldersFor = (runner: string) => examples.filter((each) => each.runner === runner).map(({ name }) => name)

function write(path: string, text: string) {
  fs.mkdirSync(dirname(join(folder, path)), { recursive: true })
  fs.writeFileSync(join(folder, path), text)
}

jest.setTimeout(120_000)

beforeAll(() => {
  for (const name of ['package.json', 'dist']) {
    fs.cpSync(join(root, name), join(folder, 'node_modules/ioredis-double', name), { recursive: true })
  }
  for (const name of fs.readdirSync(join(root, 'node_modules'))) {
    if (name.startsWith('.') || name === 'ioredis-double') continue
    fs.symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name))
  }
  write('package.json', '{ "private": true }')
  for (const { name, files } of examples) {
    for (const [path, text] of Object.entries(files)) write(join(name, path), text)
  }
})

afterAll(() => fs.rmSync(folder, { recursive: true, force: true }))

test('the examples for Jest pass', async () => {
  const projects = foldersFor('jest')
  const args = ['-i', '--no-watchman', '--cacheDirectory', join(folder, 'cache'), '--projects', ...projects]
  const output = await run(folder, process.execPath, 'node_modules/jest/bin/jest.js', ...args)
  expect(output).toContain(`Test Suites: ${projects.length} passed, ${projects.length} total`)
})

test('the examples for Vitest pass', async () => {
  const projects = foldersFor('vitest')
  write('vitest.config.mjs', `export default ${JSON.stringify({ cacheDir: 'cache', test: { projects } })}`)
  const output = await run(folder, process.execPath, 'node_modules/vitest/vitest.mjs', 'run')
  expect(output).toContain(`Test Files  ${projects.length} passed (${projects.length})`)
})

test('a block with an unknown marker or a syntax error is refused', () => {
  expect(() => examplesOf('a.md', '\n```js skip\nx\n```')).toThrow(
    "a.md-line-2: no check is known for a block marked 'skip'",
  )
  expect(() => examplesOf('a.md', '```js\nexpect(1\n```')).toThrow('a.md-line-1')
})
