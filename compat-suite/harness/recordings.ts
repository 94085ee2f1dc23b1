import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { version } from 'ioredis/package.json'
import type { Recorded } from './comparison'

export type Recording = Record<string, Recorded[]>

export const RECORDINGS = join(__dirname, '../recordings', `ioredis${parseInt(version)}`)

export function recordingPath(caseFile: string): string {
  return join(RECORDINGS, relative(join(__dirname, '../cases'), caseFile).replace(/\.test\.ts$/, '.json'))
}

export function readRecording(path: string): Recording {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {}
}

/** One observation a line, so that a change shows well in a diff. */
export function writeRecording(path: string, recording: Recording): void {
  const cases = Object.entries(recording).map(
    ([name, steps]) => `${JSON.stringify(name)}: [\n${steps.map((step) => `  ${JSON.stringify(step)}`).join(',\n')}\n]`,
  )
  mkdirSync(dirname(path), { recursive: true })
  // INFO names the folder that Redis was started from, which is this checkout.
  writeFileSync(path, `{\n${cases.join(',\n')}\n}\n`.replaceAll(`executable:${process.cwd()}`, 'executable:.'))
}
