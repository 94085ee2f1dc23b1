// A registry of the packages that are installed here. With it, pnpm and Yarn resolve for themselves, and yet get the
// versions of the lock file and need no network.
import { execFile } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { listen } from './listener'
import { packages } from './package-lock.json'

/** Packages for other platforms are in the lock file, and not installed. */
const releases = Object.keys(packages)
  .map((path) => join(__dirname, path))
  .filter((folder) => existsSync(join(folder, 'package.json')))
  .map((folder) => ({ folder, manifest: JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) }))

async function archive(folder: string): Promise<Buffer> {
  const args = ['-cz', '--exclude=node_modules', '-C', dirname(folder), basename(folder)]
  return (await promisify(execFile)('tar', args, { encoding: 'buffer', maxBuffer: Infinity })).stdout
}

async function answer(url: string, path: string): Promise<Buffer | string | undefined> {
  const [name, file] = decodeURIComponent(path.slice(1)).split('/-/')
  const named = releases.filter(({ manifest }) => manifest.name === name)
  const fileOf = (version: string) => `${basename(name)}-${version}.tgz`
  if (file) {
    const release = named.find(({ manifest }) => fileOf(manifest.version) === file)
    return release && archive(release.folder)
  }
  if (named.length === 0) return undefined
  const versions = named.map(({ manifest }) => [
    manifest.version,
    // The optional ones are BullMQ's native accelerators, which Yarn would want for every platform.
    { ...manifest, optionalDependencies: {}, dist: { tarball: `${url}/${name}/-/${fileOf(manifest.version)}` } },
  ])
  return JSON.stringify({ name, 'dist-tags': { latest: versions[0][0] }, versions: Object.fromEntries(versions) })
}

export async function startRegistry(): Promise<{ url: string; close(): void }> {
  const server = createServer(async (request, response) => {
    const body = await answer(url, request.url!)
    response.writeHead(body ? 200 : 404).end(body)
  })
  const url = `http://127.0.0.1:${await listen(server)}`
  return { url, close: () => server.close().closeAllConnections() }
}
