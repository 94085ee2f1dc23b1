// Builds dist/. Each entry is a few lines that ask the one loader for their chunk, so there is one copy of everything.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { writeChunks } from './build/chunks.mjs'
import { exportsOf, writeDeclarations } from './build/declarations.mjs'
import { dist, lib, root, write } from './build/files.mjs'
import { CHILD, writePreload } from './build/preload.mjs'
import { bundleFengari } from './bundle-fengari.mjs'

/** Writes NAME.js, which is `code`, and NAME.mjs on top of it, with the types of lib/NAME.ts. */
function writeModule(name, code) {
  const [base, source] = [join(dist, name), join(lib, `${name}.ts`)]
  const names = exportsOf(source)
  const hasDefault = names.includes('default')
  // These assignments never run. They tell static analysis, such as Node's, which names the module has.
  write(`${base}.js`, [code, ...[...names, '__esModule'].map((each) => `0 && (exports.${each} = 0)`)])
  write(`${base}.mjs`, [
    `import entry from './${name}.js'`,
    `export const { ${names.filter((each) => each !== 'default').join(', ')} } = entry`,
    ...(hasDefault ? ['export default entry'] : []),
  ])
  const types = `'./types/${name}.js'`
  const declarations = [`export * from ${types}`, ...(hasDefault ? [`export { Redis as default } from ${types}`] : [])]
  write(`${base}.d.ts`, declarations)
  write(`${base}.d.mts`, declarations)
  writeDeclarations(source)
}

/** Jest 27 reads no `exports`. It looks for a folder of the entry's name, beside dist/. */
function writeFolderFor(name) {
  write(join(root, name, 'package.json'), JSON.stringify({ main: `../dist/${name}.js` }))
}

/**
 * A set-up file must run for each test file. Vitest 1 leaves one in node_modules to Node, which runs it once for each
 * worker, unless its path has Vite's mark `&inline`. Later versions run every set-up file themselves.
 */
const VITEST_ENTRY = 'vitest&inline.mjs'

/** lib/vitest.mts stays an ES module outside the chunks, which it loads with `require` so that Vite leaves them alone. */
async function writeVitestEntry(runner) {
  const source = join(lib, 'vitest.mts')
  const contents = [
    "import { createRequire } from 'node:module'",
    `export const { setUpVitest } = ${runner.replace('require', 'createRequire(import.meta.url)')}`,
  ].join('\n')
  const fromItsChunk = {
    name: 'runner',
    setup: ({ onLoad }) => onLoad({ filter: /runners.vitest\.ts$/ }, () => ({ contents })),
  }
  await build({
    entryPoints: [source],
    absWorkingDir: root,
    outfile: join(dist, VITEST_ENTRY),
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [fromItsChunk],
    logLevel: 'warning',
  })
  writeDeclarations(source)
  // Vitest cannot be required, but a CommonJS project still needs the matchers' types.
  const advice = 'ioredis-double/vitest cannot be required, as Vitest cannot. Import it, or list it in setupFiles.'
  write(join(dist, 'vitest.js'), `throw new Error('${advice}')`)
  write(join(dist, 'vitest.d.ts'), "import type {} from './types/vitest.mjs' with { 'resolution-mode': 'import' }")
}

rmSync(dist, { recursive: true, force: true })
const entries = ['common-js.ts', 'register.ts', 'runners/jest.ts', 'runners/vitest.ts', 'cli.ts', CHILD]
const load = await writeChunks(entries)
await writePreload(load)
await bundleFengari(join(dist, 'fengari.js'))
writeModule('index', `module.exports = ${load('common-js.ts')}.commonJs`)
writeModule('register', load('register.ts'))
writeModule('jest', `${load('runners/jest.ts')}.setUpJest(() => require('@jest/globals'))`)
for (const name of ['jest', 'register']) writeFolderFor(name)
await writeVitestEntry(load('runners/vitest.ts'))
write(join(dist, 'cli.js'), ['#!/usr/bin/env node', load('cli.ts')], 0o755)
