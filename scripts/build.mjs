// Builds dist/. All code goes into bundle.js, since one file loads much faster than many and users load it in
// every test file. Each entry is a few lines that start its part of the bundle, so there is one copy of everything.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import ts from 'typescript'
import { bundleFengari } from './bundle-fengari.mjs'

/**
 * Each is lib/NAME.ts, and is also listed in package.json. A `module` gets CommonJS and ESM files with types,
 * a `class` is a module that `require` returns as its default export, and a `program` gets an executable.
 */
const ENTRIES = { index: 'class', register: 'module', jest: 'module', cli: 'program' }

const root = fileURLToPath(new URL('..', import.meta.url))
const dist = join(root, 'dist')

function write(path, lines, mode) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, [lines].flat().join('\n') + '\n', { mode })
}

const besideTheBundle = {
  name: 'fengari',
  setup: ({ onResolve }) => onResolve({ filter: /^#fengari$/ }, () => ({ path: './fengari.js', external: true })),
}

/** JSON.parse reads data several times faster than the JavaScript parser does. */
const jsonAsText = {
  name: 'json',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.json$/ }, ({ path }) => ({
      contents: `export default JSON.parse(${JSON.stringify(readFileSync(path, 'utf8'))})`,
    })),
}

/** The bundle exports a function for each entry, and runs a module only when an entry that needs it starts. */
async function writeBundle() {
  const starters = Object.entries(ENTRIES).map(([name, kind]) => {
    const entry = `require('./${name}')`
    return `exports.${name} = () => ${kind === 'class' ? `require('./clients/ioredis/common-js').asCommonJs(${entry})` : entry}`
  })
  starters.push("exports.runnerSetUp = () => require('./runners/vitest')")
  await build({
    stdin: { contents: starters.join('\n'), resolveDir: join(root, 'lib') },
    absWorkingDir: root,
    outfile: join(dist, 'bundle.js'),
    banner: { js: "'use strict';" },
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
    plugins: [besideTheBundle, jsonAsText],
    // Less to read and scan at each import. Names stay, for the sake of stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    logLevel: 'warning',
  })
}

/** lib/vitest.mts stays an ES module outside the bundle, which it loads with `require` so that Vite leaves that alone. */
async function writeVitestEntry() {
  const contents = [
    "import { createRequire } from 'node:module'",
    "export const { setUpVitest } = createRequire(import.meta.url)('./bundle.js').runnerSetUp()",
  ].join('\n')
  const fromTheBundle = {
    name: 'set-up',
    setup: ({ onLoad }) => onLoad({ filter: /runners.vitest\.ts$/ }, () => ({ contents })),
  }
  await build({
    entryPoints: [vitestSource],
    absWorkingDir: root,
    outfile: join(dist, 'vitest.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [fromTheBundle],
    logLevel: 'warning',
  })
  writeDeclarations(vitestSource)
  // Vitest cannot be required, but a CommonJS project still needs the matchers' types.
  const advice = 'ioredis-double/vitest cannot be required, as Vitest cannot. Import it, or list it in setupFiles.'
  write(join(dist, 'vitest.js'), `throw new Error('${advice}')`)
  write(join(dist, 'vitest.d.ts'), "import type {} from './types/vitest.mjs' with { 'resolution-mode': 'import' }")
}

function writeProgram(name) {
  write(join(dist, `${name}.js`), ['#!/usr/bin/env node', `require('./bundle.js').${name}()`], 0o755)
}

function writeModule(name, kind) {
  const base = join(dist, name)
  const loader = `module.exports = require('./bundle.js').${name}()`
  const names = exportsOf(name)
  const named = names.filter((each) => each !== 'default').join(', ')
  // These assignments never run. They tell static analysis, such as Node's, which names the module has.
  const announced = [...names, '__esModule'].map((each) => `0 && (exports.${each} = 0)`)
  write(`${base}.js`, [loader, ...announced])
  write(`${base}.mjs`, [
    `import entry from './${name}.js'`,
    `export const { ${named} } = entry`,
    ...(kind === 'class' ? ['export default entry'] : []),
  ])
  const types = `'./types/${name}.js'`
  const declarations = [
    `export * from ${types}`,
    ...(kind === 'class' ? [`export { Redis as default } from ${types}`] : []),
  ]
  write(`${base}.d.ts`, declarations)
  write(`${base}.d.mts`, declarations)
  writeDeclarations(sourceOf(name))
}

const sourceOf = (name) => join(root, 'lib', `${name}.ts`)
const vitestSource = join(root, 'lib', 'vitest.mts')
const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
const program = ts.createProgram([...Object.keys(ENTRIES).map(sourceOf), vitestSource], { ...options, noCheck: true })
const declared = new Set()

/** The names of an entry's values, found without running it: some entries only run inside a test runner. */
function exportsOf(name) {
  const checker = program.getTypeChecker()
  const module = checker.getSymbolAtLocation(program.getSourceFile(sourceOf(name)))
  return module ? checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map((symbol) => symbol.name) : []
}

/** Writes the declarations of one file and of those it refers to, so the engine's stay out of the package. */
function writeDeclarations(source) {
  if (declared.has(source)) return
  declared.add(source)
  const onEmit = (path, text) => {
    write(path, text.trimEnd())
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue
      writeDeclarations(
        resolve(ts.resolveModuleName(fileName, source, options, ts.sys).resolvedModule.resolvedFileName),
      )
    }
  }
  const outputs = []
  const { diagnostics } = program.emit(
    program.getSourceFile(source),
    (...output) => outputs.push(output),
    undefined,
    true,
  )
  if (diagnostics.length > 0) {
    throw new Error(`${relative(root, source)}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`)
  }
  for (const [path, text] of outputs) onEmit(path, text)
}

rmSync(dist, { recursive: true, force: true })
await writeBundle()
await writeVitestEntry()
await bundleFengari(join(dist, 'fengari.js'))
for (const [name, kind] of Object.entries(ENTRIES)) {
  if (kind === 'program') writeProgram(name)
  else writeModule(name, kind)
}
