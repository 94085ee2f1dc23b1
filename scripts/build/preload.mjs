// Writes dist/preload.js, which a child process or thread runs first. It has what it imports in it, so that it starts
// without the loader.
import { join } from 'node:path'
import { build } from 'esbuild'
import { dist, lib, root } from './files.mjs'

/** The module that the preload requires at a child's first client. It must be an entry of the chunks. */
export const CHILD = 'clients/children/child.ts'

/** `load` gives the expression by which a file in dist/ loads an entry. */
export async function writePreload(load) {
  const fromItsChunk = {
    name: 'child',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\.\/ioredis-double\.js$/ }, () => ({ external: true }))
      onLoad({ filter: /children.child\.ts$/ }, () => ({ contents: `module.exports = ${load(CHILD)}` }))
    },
  }
  await build({
    entryPoints: [join(lib, 'clients/children/preload.ts')],
    absWorkingDir: root,
    outfile: join(dist, 'preload.js'),
    bundle: true,
    platform: 'node',
    target: 'node20',
    plugins: [fromItsChunk],
    logLevel: 'warning',
  })
}
