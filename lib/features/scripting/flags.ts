import { error } from '../../engine/errors'
import type { Traits } from '../../engine/traits'
import { splitWords } from '../../protocol/quoting'

export const SCRIPT_FLAGS = ['no-writes', 'allow-oom', 'allow-stale', 'no-cluster', 'allow-cross-slot-keys'] as const
export type ScriptFlag = (typeof SCRIPT_FLAGS)[number]

/** What a script or function declares. A script without a shebang declares nothing, and is checked command by command. */
export type DeclaredFlags = ReadonlySet<ScriptFlag> | undefined

export const isScriptFlag = (word: string): word is ScriptFlag => SCRIPT_FLAGS.includes(word as ScriptFlag)

/** Splits a script into its flags and its code. The code keeps the shebang's line break, so that lines count alike. */
export function parseShebang(body: string, traits: Traits): { flags: DeclaredFlags; code: string } {
  if (!body.startsWith('#!') || traits.scriptIsFunctionBody) return { flags: undefined, code: body }
  const end = body.indexOf('\n')
  if (end < 0) throw error('Invalid script shebang')
  const [engine, ...options] = splitWords(body.slice(0, end)) ?? []
  if (engine === undefined) throw error('Invalid engine in script shebang')
  if (engine !== '#!lua' && !traits.hasScriptingEngines) throw error(`Unexpected engine in script shebang: ${engine}`)

  const flags = new Set<ScriptFlag>()
  for (const option of options) {
    if (!option.startsWith('flags=')) throw error(`Unknown lua shebang option: ${option}`)
    for (const word of option === 'flags=' ? [] : option.slice('flags='.length).split(',')) {
      if (!isScriptFlag(word)) throw error(`Unexpected flag in script shebang: ${word}`)
      flags.add(word)
    }
  }
  if (engine.toLowerCase() !== '#!lua') throw error(`Could not find scripting engine '${engine.slice(2)}'`)
  return { flags, code: body.slice(end) }
}
