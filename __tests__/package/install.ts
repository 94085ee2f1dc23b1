import { execFile } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'

const root = join(__dirname, '../..')
const installed = join(root, 'node_modules')

/** Runs a program as from a shell outside Jest, and returns all it printed. Rejects with that if it fails or hangs. */
export async function run(cwd: string, file: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, JEST_WORKER_ID: undefined, NODE_ENV: undefined }
  try {
    const { stdout, stderr } = await promisify(execFile)(file, args, { cwd, env, timeout: 100_000 })
    return stdout + stderr
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error })
  }
}

/** Packs a copy of the sources that has no dist/, as npm does when it installs from a git URL. */
export async function pack(folder: string): Promise<string> {
  mkdirSync(folder)
  for (const name of ['package.json', 'tsconfig.json', 'lib', 'scripts']) {
    cpSync(join(root, name), join(folder, name), { recursive: true })
  }
  symlinkSync(installed, join(folder, 'node_modules'))
  await run(folder, 'npm', 'pack', '--offline', '--ignore-scripts=false', '--no-update-notifier')
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  )
}

/** Packs the build as it is, which is quicker. */
export async function packBuild(folder: string): Promise<string> {
  const tarball = join(folder, 'package.tgz')
  const files = ['package.json', 'dist'].map((name) => join(basename(root), name))
  await run(dirname(root), 'tar', '-czf', tarball, ...files)
  return tarball
}

/** Makes a project from the fixtures, with the tarball unpacked and everything else linked. */
export async function createProject(folder: string, tarball: string, major: number): Promise<void> {
  cpSync(join(__dirname, 'fixtures'), folder, { recursive: true })
  const modules = join(folder, 'node_modules')
  mkdirSync(join(modules, 'ioredis-double'), { recursive: true })
  await run(folder, 'tar', '-xzf', tarball, '--strip-components=1', '-C', join(modules, 'ioredis-double'))
  symlinkSync(join(installed, major === 5 ? 'ioredis5' : 'ioredis'), join(modules, 'ioredis'))
  for (const name of [
    '@jest',
    '@types',
    'bull',
    'bullmq',
    'expect',
    'jest',
    'jest-environment-jsdom',
    'micromatch',
    'typescript',
    'vitest',
  ]) {
    symlinkSync(join(installed, name), join(modules, name))
  }
}
