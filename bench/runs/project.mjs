// Writes a user's project: installed packages, a configuration for each runner and column, and the test files.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { COLUMNS } from './columns.mjs'
import { installPackages } from './packages.mjs'
import { RUNNERS } from './runners.mjs'

const HERE = dirname(fileURLToPath(import.meta.url))

export const configFile = (runner, column) => `${runner}.${column}.config.mjs`
export const testFolder = (runner, suite, files) => `${runner}-${suite}-${files}/`

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

export function createProject(project, major) {
  write(join(project, 'package.json'), '{ "name": "application", "private": true }\n')
  installPackages(project, major)
  for (const file of ['start-valkey.mjs', 'stop-valkey.mjs']) cpSync(join(HERE, file), join(project, file))
  for (const [runner, { config }] of Object.entries(RUNNERS)) {
    for (const [column, settings] of Object.entries(COLUMNS)) {
      const text = `export default ${JSON.stringify(config(settings[runner]), null, 2)}\n`
      write(join(project, configFile(runner, column)), text)
    }
  }
}

export function writeTests(project, runner, suite, files) {
  const { extension, testFile } = RUNNERS[runner]
  const pieces = suite === 'empty' ? [suite] : ['client', suite]
  const source = pieces.map((piece) => readFileSync(join(HERE, 'suites', `${piece}.cjs`), 'utf8')).join('\n')
  for (let i = 1; i <= files; i++)
    write(join(project, testFolder(runner, suite, files), `${i}.test.${extension}`), testFile(source))
}
