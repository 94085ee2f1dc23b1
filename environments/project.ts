import { cpSync, mkdirSync, mkdtempSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../__tests__/package/install'

export const installed = join(__dirname, 'node_modules')
export const tarball = process.env.TARBALL!

/** A new project that has the fixtures, and nothing installed. */
export function emptyProject(manifest: object = {}): string {
  const folder = mkdtempSync(join(tarball, '../../project-'))
  cpSync(join(__dirname, 'fixtures'), folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }))
  return folder
}

/** A new project with the tarball unpacked, and all of this folder's packages linked. */
export async function linkedProject(): Promise<string> {
  const folder = emptyProject({ devDependencies: { 'ioredis-double': '*' } })
  const unpacked = join(folder, 'node_modules/ioredis-double')
  mkdirSync(unpacked, { recursive: true })
  await run(folder, 'tar', '-xzf', tarball, '--strip-components=1', '-C', unpacked)
  for (const name of readdirSync(installed).filter((each) => !each.startsWith('.'))) {
    symlinkSync(join(installed, name), join(folder, 'node_modules', name))
  }
  return folder
}

/** Bun and Deno come in a package for each platform. No install script has run to pick one. */
function executable(scope: string, path: string): string {
  const [forThisPlatform] = readdirSync(join(installed, scope)).sort()
  return join(installed, scope, forThisPlatform, path)
}

export const bun = executable('@oven', 'bin/bun')
export const deno = executable('@deno', 'deno')
