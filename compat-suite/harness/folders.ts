import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { Server } from '../../lib'

export const MANIFEST = 'appendonlydir/appendonly.aof.manifest'
export const BASE = 'appendonlydir/appendonly.aof.1.base.rdb'
export const INCREMENT = 'appendonlydir/appendonly.aof.1.incr.aof'

const folders: string[] = []
const servers: Server[] = []

afterEach(() => {
  for (const server of servers.splice(0)) {
    server.call('CONFIG', 'SET', 'appendonly', 'no')
    server.call('CONFIG', 'SET', 'save', '')
  }
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true })
})

/** A folder that lasts until the test ends. The files' contents are bytes, as latin1 text. */
export function folderWith(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'ioredis-double-'))
  folders.push(folder)
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), contents, 'latin1')
  }
  return folder
}

export function filesIn(folder: string): Record<string, string> {
  const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) =>
    statSync(join(folder, name)).isFile(),
  )
  return Object.fromEntries(
    names.map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'latin1')]),
  )
}

/** The files of a log that is one increment. */
export const logOf = (commands: string) => ({
  [MANIFEST]: 'file appendonly.aof.1.incr.aof seq 1 type i\n',
  [INCREMENT]: commands,
})

/** A double that lets go of its files when the test ends. */
export function serverIn(dir: string, config: Record<string, string> = {}): Server {
  servers.push(new Server({ config: { dir, ...config } }))
  return servers.at(-1)!
}

export const loggingIn = (dir: string, config: Record<string, string> = {}) =>
  serverIn(dir, { appendonly: 'yes', ...config })
