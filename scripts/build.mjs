// Bundles lib/ into dist/. One file loads much faster than many, and users load it in every test file.
import { build } from 'esbuild'

await build({
  entryPoints: ['lib/index.ts', 'lib/cli.ts'],
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
})
