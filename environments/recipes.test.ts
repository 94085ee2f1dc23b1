// Runs docs/recipes.md. In each section, a block whose fence names a file is that file, and a `sh` block is the command.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { run } from '../__tests__/package/install'
import { freePort } from '../compat-suite/harness/ports'
import { addPackages, bun, tarball } from './project'

const page = readFileSync(join(__dirname, '../docs/recipes.md'), 'utf8')

/** Each runner's own count, so that a recipe whose tests are not found fails. */
const SUMMARIES: Record<string, RegExp> = {
  NestJS: /Tests: +1 passed, 1 total/,
  'BullMQ: a job that is due in a week': /Tests: +1 passed, 1 total/,
  'node:test': /pass 2\n. fail 0/,
  'Mocha with sinon': /2 passing/,
  Bun: / 2 pass\n 0 fail/,
  'A monorepo': /Tests: +2 passed, 2 total/,
}

const sections = page.split(/^## /m).map((text) => ({
  title: text.split('\n')[0],
  blocks: Array.from(text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm), ([, language, file, code]) => ({
    language,
    file,
    code,
  })),
}))

async function newProject(): Promise<string> {
  const folder = mkdtempSync(join(tarball, '../../recipe-'))
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  const installed = join(__dirname, 'recipes/node_modules')
  await addPackages(folder, installed)
  // Mocha looks for what it must load from its own place.
  rmSync(join(folder, 'node_modules/mocha'))
  cpSync(join(installed, 'mocha'), join(folder, 'node_modules/mocha'), { recursive: true })
  const programs = {
    bun,
    jest: join(installed, '.bin/jest'),
    mocha: join(folder, 'node_modules/mocha/bin/mocha.js'),
    'ioredis-double': join(folder, 'node_modules/ioredis-double/dist/cli.js'),
  }
  mkdirSync(join(folder, 'node_modules/.bin'))
  for (const [name, path] of Object.entries(programs)) symlinkSync(path, join(folder, 'node_modules/.bin', name))
  return folder
}

const shell = (folder: string, script: string) =>
  run(folder, 'sh', '-ec', `export PATH="$PWD/node_modules/.bin:$PATH" npm_config_offline=true\n${script}`)

const runnable = sections.filter(({ blocks }) => blocks.some(({ language }) => language === 'sh'))

test('every recipe with a command is checked', () => {
  expect(runnable.map(({ title }) => title)).toEqual(Object.keys(SUMMARIES))
})

test.concurrent.each(runnable)('$title', async ({ title, blocks }) => {
  const folder = await newProject()
  for (const { file, code } of blocks.filter((block) => block.file)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    writeFileSync(join(folder, file), code)
  }
  const output = await shell(folder, blocks.find(({ language }) => language === 'sh')!.code)
  expect(output).toMatch(SUMMARIES[title])
  expect(output).not.toMatch(/did not exit|ioredis-double:|\[ioredis\]/)
})

test.concurrent("the workflow's step leaves a server running", async () => {
  const [, step] = /run: \|\n([^]*?)^ +- /m.exec(page)!
  const port = await freePort()
  const client = `const redis = new (require('ioredis'))(${port}, '127.0.0.1', { retryStrategy: null })
    redis.ping().then(console.log).then(() => redis.shutdown()).catch(() => {})`
  const folder = await newProject()
  await shell(folder, `REDIS_PORT=${port}\n${step}`)
  expect(await run(folder, process.execPath, '-e', client)).toBe('PONG\n')
})
