import { fileURLToPath } from 'node:url'
import type { Engine } from '../engine/engine'
import { fromRdb, toRdb } from '../features/persistence/dataset'
import { loadFile } from '../features/persistence/files'
import { ownEncodingWarning } from '../features/persistence/own-encodings'
import { writeAtomically } from '../files/atomic-write'
import { wrongArgument } from './checks'

function toPath(what: string, path: string | URL): string {
  if (typeof path === 'string' && path !== '') return path
  if (typeof path === 'object' && path?.protocol === 'file:') return fileURLToPath(path.href)
  throw wrongArgument(`the argument of ${what}`, "a file's path or URL", path)
}

export function loadRdb(engine: Engine, path: string | URL): void {
  loadFile(toPath('loadRdb()', path), (bytes) => fromRdb(engine, bytes))
}

export function saveRdb(engine: Engine, path: string | URL): void {
  writeAtomically(toPath('saveRdb()', path), toRdb(engine))
  const warning = ownEncodingWarning(engine)
  if (warning) console.warn(`ioredis-double: ${warning}`)
}
