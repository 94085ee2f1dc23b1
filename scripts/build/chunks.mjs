// Writes dist/chunks/ and dist/ioredis-double.js, which loads them. A chunk is one function with no state of its own,
// so its compiled code can serve every test file of a worker. lib/loader/ calls it.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { dist, lib, root, write } from './files.mjs'
import { assignChunks, idOf, readGraph, resolveId } from './module-graph.mjs'

/** What every server needs, and then what every client does. The command line needs only the first. */
const BASES = { controls: 'controls/server.ts', client: 'common-js.ts' }

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // Less to read and scan at each import. Names stay, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  logLevel: 'warning',
}

const fengariApart = {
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

/** Puts a few lines that ask the loader in place of each module that is required, or is in another chunk. */
function otherChunks(chunk, graph, chunks) {
  const lookUp = (id) => `modulesOf('${chunks.get(id)}')['${id}']`
  const bindings = (id) => graph.get(id).exports.map((name) => `export const ${name} = /* @__PURE__ */ read('${name}')`)
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^\.\.?(\/|$)/ }, ({ path, importer, kind }) => {
      if (!importer.startsWith(lib)) return undefined
      const id = resolveId(idOf(importer), path)
      if (kind === 'require-call') return { path: id, namespace: 'required' }
      return chunks.has(id) && chunks.get(id) !== chunk ? { path: id, namespace: 'imported' } : undefined
    })
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({ contents: `module.exports = ${lookUp(path)}` }))
    onLoad({ filter: /./, namespace: 'imported' }, ({ path }) => ({
      contents: [`const read = (name) => ${lookUp(path)}[name]`, ...bindings(path)].join('\n'),
    }))
  }
  return { name: 'chunks', setup }
}

/** The source of a chunk's table of modules. A root is there whole, and another module by the names that it exports. */
function tableOf(ids, graph, roots) {
  const lines = ids.flatMap((id, i) => {
    if (roots.has(id)) return [`import * as m${i} from './${id}'`, `modules['${id}'] = m${i}`]
    const names = graph.get(id).exports
    const imported = names.map((name) => `${name} as m${i}_${name}`)
    return [
      `import { ${imported} } from './${id}'`,
      `modules['${id}'] = { ${names.map((name) => `${name}: m${i}_${name}`)} }`,
    ]
  })
  return lines.join('\n')
}

async function writeChunk(chunk, graph, { chunks, roots }) {
  const fromOutside = [...chunks].flatMap(([id, home]) => (home === chunk ? [] : graph.get(id).imports))
  const offered = [...new Set([...roots, ...fromOutside])].filter((id) => chunks.get(id) === chunk)
  const { outputFiles, metafile } = await build({
    ...COMMON,
    stdin: { contents: tableOf(offered, graph, roots), resolveDir: lib },
    define: { PACKAGE_VERSION: JSON.stringify(version), PACKAGE_FOLDER: 'modulesOf.folder' },
    plugins: [fengariApart, jsonAsText, otherChunks(chunk, graph, chunks)],
    write: false,
    metafile: true,
  })
  // The brackets have V8 compile the function as it first reads it, and not read it twice.
  const text = `module.exports = (function (require, modulesOf) {'use strict'; const modules = {};\n${outputFiles[0].text}return modules })`
  write(join(dist, 'chunks', `${chunk}.js`), text)
  return { text, dependencies: Object.values(metafile.outputs)[0].imports.map(({ path }) => path) }
}

const requiresOf = (names) => `{ ${names.map((name) => `'${name}': () => require('${name}')`)} }`

/** It is never called in a bundle, but esbuild warns of a `require.resolve` outside `try`. */
const QUIET_RESOLVE = "try { return require.resolve('ioredis/built/Redis') } catch (error) { throw error }"

async function writeLoader(chunkNames, written) {
  const needed = [...new Set(written.flatMap(({ dependencies }) => dependencies))].sort()
  const isOwn = (name) => name.startsWith('.')
  // The loader says why the one stands in for the other.
  const packages = needed
    .filter((name) => !isOwn(name))
    .map((name) => (name === 'redis-errors' ? 'ioredis/built/index.js' : name))
  const hash = createHash('sha1')
  for (const { text } of written) hash.update(text)
  const contents = `module.exports = require('./loader/loader').createLoader({
    build: '${hash.digest('hex').slice(0, 12)}',
    filename: typeof __filename === 'string' ? __filename : undefined,
    files: ${requiresOf([...chunkNames.map((name) => `./chunks/${name}.js`), ...needed.filter(isOwn)])},
    dependencies: ${requiresOf(packages)},
    resolveIoredis: () => { ${QUIET_RESOLVE} },
  })`
  const outfile = join(dist, 'ioredis-double.js')
  const besideIt = {
    name: 'beside',
    setup: ({ onResolve }) => onResolve({ filter: /^\.\/.*\.js$/ }, () => ({ external: true })),
  }
  await build({
    ...COMMON,
    stdin: { contents, resolveDir: lib },
    outfile,
    plugins: [besideIt],
    banner: { js: "'use strict';" },
  })
}

/** Returns a function that gives the expression by which a file in dist/ loads one of `entries`. */
export async function writeChunks(entries) {
  const graph = await readGraph()
  const assignment = assignChunks(graph, BASES, entries)
  const names = [...new Set(assignment.chunks.values())]
  await writeLoader(names, await Promise.all(names.map((name) => writeChunk(name, graph, assignment))))
  return (id) => `require('./ioredis-double.js')('${assignment.chunks.get(id)}')['${id}']`
}
