// Which module of lib/ goes into which chunk. An `import` loads at once, and a `require` at first use.
import { existsSync, readdirSync } from 'node:fs'
import { posix, relative, sep } from 'node:path'
import { build } from 'esbuild'
import { lib } from './files.mjs'

/** A module's id is its path under lib/. */
export const idOf = (path) => relative(lib, path).replaceAll(sep, '/')

export function resolveId(importer, request) {
  const path = posix.join(posix.dirname(importer), request)
  return [`${path}.ts`, `${path}/index.ts`, path].find((id) => existsSync(`${lib}/${id}`))
}

/** By id: what each module exports, imports and requires once its types are gone. */
export async function readGraph() {
  const sources = readdirSync(lib, { recursive: true }).filter((path) => path.endsWith('.ts'))
  const keepApart = {
    name: 'apart',
    setup: ({ onResolve }) =>
      onResolve({ filter: /./ }, ({ kind }) => (kind === 'entry-point' ? undefined : { external: true })),
  }
  const { metafile } = await build({
    entryPoints: sources.map((path) => `./${path}`),
    absWorkingDir: lib,
    outdir: 'unwritten',
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
    metafile: true,
    plugins: [keepApart],
    logLevel: 'error',
  })
  const graph = new Map()
  for (const { entryPoint: id, exports, imports } of Object.values(metafile.outputs)) {
    const own = (kind) =>
      imports.filter((each) => each.kind === kind && each.path.startsWith('.')).map(({ path }) => resolveId(id, path))
    graph.set(id, {
      exports,
      imports: own('import-statement').filter((each) => each.endsWith('.ts')),
      requires: own('require-call'),
    })
  }
  return graph
}

function importedBy(graph, id, found = new Set()) {
  if (!found.has(id)) for (const each of graph.get(id).imports) importedBy(graph, each, found.add(id))
  return found.add(id)
}

const nameOf = (id) => id.replace(/^features\/|(\/code)?\.ts$/g, '').replaceAll('/', '-')

/** These neither see nor make anything of a test's realm, and keep nothing of a server. One copy serves a worker. */
export const isShared = (id) =>
  /^(profiles|recorded|features|commands|engine|rdb|files|diagnostics|structures|protocol)\/|^runtime\/(real-time|environment|seam)\./.test(
    id,
  )

/**
 * Each of `bases` takes all that it imports and no earlier one has. Every other module shares a chunk with those
 * that the same roots import, where a root is an entry or something required. The shared modules of a chunk are
 * then put apart, under `shared/`. Returns each id's chunk, and the roots.
 */
export function assignChunks(graph, bases, entries) {
  const roots = new Set(entries)
  for (const root of roots)
    for (const id of importedBy(graph, root)) for (const each of graph.get(id).requires) roots.add(each)

  const chunks = new Map()
  for (const [name, base] of Object.entries(bases)) {
    for (const id of importedBy(graph, base)) if (!chunks.has(id)) chunks.set(id, name)
  }
  const importers = new Map()
  for (const root of roots) {
    for (const id of importedBy(graph, root))
      if (!chunks.has(id)) importers.set(id, `${importers.get(id) ?? ''} ${root}`)
  }
  // A chunk is named after its root or, if it is shared, its first module.
  const names = new Map()
  for (const id of [...roots, ...importers.keys()].filter((each) => importers.has(each))) {
    if (!names.has(importers.get(id))) names.set(importers.get(id), nameOf(id))
    chunks.set(id, names.get(importers.get(id)))
  }
  for (const [id, name] of chunks) if (isShared(id)) chunks.set(id, `shared/${name in bases ? 'core' : name}`)
  return { chunks, roots }
}
