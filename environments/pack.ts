import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pack } from '../__tests__/package/install'

/** Packs once for all the test files. Their projects are made beside the tarball, and go with it. */
export default async function packOnce(): Promise<void> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ioredis-double-')))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
  process.env.TARBALL = await pack(join(folder, 'source'))
}
