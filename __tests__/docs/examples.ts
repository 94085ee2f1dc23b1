// Turns the ```js blocks of a Markdown page into projects for Jest and Vitest. The fence says how each is checked:
//
//   js                       A Jest test file with ioredis-double/jest loaded, or the body of one async test if it
//                            declares none. A block that imports 'vitest' is a Vitest test file.
//   js jest.config.js        That file in a project of its own, in which ioredis must then be in memory.
//   js vitest.config.mjs     Likewise.
//   js __mocks__/ioredis.js  Likewise.
import { transformSync } from 'esbuild'
import { ModuleKind, ScriptTarget, transpile } from 'typescript'

export interface Example {
  /** The page and line, usable as a folder's name. */
  name: string
  runner: 'jest' | 'vitest'
  files: Record<string, string>
}

// The client is lazy, so a real one fails the test before it can connect.
const PROBE = `test('ioredis is in memory', async () => {
  const redis = new Redis({ lazyConnect: true })
  expect(redis.server).toBeDefined()
  expect(await redis.incr('n')).toBe(1)
})`
const JEST_PROBE = { 'example.test.js': `const Redis = require('ioredis')\n${PROBE}` }
const VITEST_PROBE = {
  'example.test.mjs': `import Redis from 'ioredis'\nimport { expect, test } from 'vitest'\n${PROBE}`,
}

const jestConfig = (settings: object) => ({ 'jest.config.js': `module.exports = ${JSON.stringify(settings)}` })

function asJestFile(code: string): string {
  const script = transpile(code, { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022, esModuleInterop: true })
  return /^(test|it|describe)\b/m.test(code) ? script : `test('the example runs', async () => {\n${script}\n})`
}

function projectOf(name: string, marker: string, code: string): Example {
  const project = (runner: Example['runner'], files: Example['files']) => ({ name, runner, files })
  if (marker === 'vitest.config.mjs') return project('vitest', { [marker]: code, ...VITEST_PROBE })
  if (marker === 'jest.config.js' || marker === '__mocks__/ioredis.js') {
    return project('jest', { ...jestConfig({}), [marker]: code, ...JEST_PROBE })
  }
  if (marker !== '') throw new Error(`${name}: no check is known for a block marked '${marker}'`)
  if (/from 'vitest'/.test(code)) {
    const config = "export default { test: { setupFiles: ['ioredis-double/vitest'] } }"
    return project('vitest', { 'vitest.config.mjs': config, 'example.test.mjs': code })
  }
  const config = jestConfig({ setupFilesAfterEnv: ['ioredis-double/jest'], transform: {} })
  // The transpiler mends some syntax errors, so those are looked for first.
  transformSync(code, { sourcefile: name })
  return project('jest', { ...config, 'example.test.js': asJestFile(code) })
}

export function examplesOf(page: string, markdown: string): Example[] {
  return Array.from(markdown.matchAll(/^( *)```(?:js|javascript|mjs|cjs)\b(.*)\n([^]*?)^\1```/gm), (match) => {
    const line = markdown.slice(0, match.index).split('\n').length
    const code = match[3].replace(new RegExp(`^${match[1]}`, 'gm'), '')
    return projectOf(`${page.replaceAll('/', '-')}-line-${line}`, match[2].trim(), code)
  })
}
