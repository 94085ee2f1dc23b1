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

/** Unpacks the tarball into a project, and links all the packages of a `node_modules` folder. */
export async function addPackages(folder: string, modules: string): Promise<void> {
  const unpacked = join(folder, 'node_modules/ioredis-double')
  mkdirSync(unpacked, { recursive: true })
  await run(folder, 'tar', '-xzf', tarball, '--strip-components=1', '-C', unpacked)
  for (const name of readdirSync(modules).filter((each) => !each.startsWith('.'))) {
    symlinkSync(join(modules, name), join(folder, 'node_modules', name))
  }
}

/** A new project with the fixtures, the package, and all that this folder has installed. */
export async function linkedProject(): Promise<string> {
  const folder = emptyProject({ devDependencies: { 'ioredis-double': '*' } })
  await addPackages(folder, installed)
  return folder
}

/** Bun and Deno come in a package for each platform. No install script has run to pick one. */
function executable(scope: string, path: string): string {
  const [forThisPlatform] = readdirSync(join(installed, scope)).sort()
  return join(installed, scope, forThisPlatform, path)
}

export const bun = executable('@oven', 'bin/bun')
export const deno = executable('@deno', 'deno')
