// Settings that need no code: the key "ioredis-double" of package.json, and the variable IOREDIS_DOUBLE.
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { usesParentServers } from '../clients/children/link'
import { readText } from '../files/text-file'
import { toText } from '../protocol/bytes'
import { applySettings } from './configure'

const KEY = 'ioredis-double'
const VARIABLE = 'IOREDIS_DOUBLE'

function parse(text: string, source: string): unknown {
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new Error(`ioredis-double: ${source} is not JSON: ${(cause as Error).message}`, { cause })
  }
}

/** A package.json that does not name us is not ours to find fault with. */
function settingsIn(path: string): unknown {
  const text = existsSync(path) ? toText(readText(path, path)) : ''
  return text.includes(`"${KEY}"`) ? (parse(text, path) as Record<string, unknown> | null)?.[KEY] : undefined
}

function applyNearestPackage(folder: string): void {
  const path = join(folder, 'package.json')
  const found = settingsIn(path)
  if (found !== undefined) applySettings(found, `"${KEY}" in ${path}`, ` in ${path}`)
  else if (dirname(folder) !== folder) applyNearestPackage(dirname(folder))
}

/** Applies the nearest package.json that has settings, from the test file or the working folder up, and then the variable. */
export function applyProjectSettings(testFile?: string): void {
  // A child has its parent's settings, which a test may have changed since it read these.
  if (usesParentServers()) return
  applyNearestPackage(testFile ? dirname(testFile) : process.cwd())
  const text = process.env[VARIABLE]?.trim()
  if (text) applySettings(parse(text, `the variable ${VARIABLE}`), `the variable ${VARIABLE}`, ` in ${VARIABLE}`)
}
