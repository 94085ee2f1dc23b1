// A script that declares its flags is admitted as a command with those flags would be.
import { Flag } from '../../../engine/commands/command'
import type { FlagReaderOf } from '../../../engine/dispatch/handler-table'
import type { Uses } from '../../../engine/handlers'
import { CommandError } from '../../../protocol/reply'
import { type DeclaredFlags, parseShebang } from '../flags'
import { scriptingOf } from '../scripting'

type FlagReader = FlagReaderOf<Uses<'features' | 'traits'>>

function withDeclared(flags: number, declared: DeclaredFlags): number {
  if (!declared) return flags
  flags &= ~(Flag.stale | Flag.may_replicate)
  if (declared.has('allow-stale')) flags |= Flag.stale
  if (declared.has('no-writes')) return flags
  return flags | Flag.write | (declared.has('allow-oom') ? 0 : Flag.denyoom)
}

const fromText: FlagReader = ({ traits }, [, text], flags) => {
  try {
    return withDeclared(flags, parseShebang(text, traits).flags)
  } catch (thrown) {
    // The handler reports a bad shebang.
    if (thrown instanceof CommandError) return flags
    throw thrown
  }
}

const fromHash: FlagReader = (engine, [, hash], flags) =>
  withDeclared(flags, scriptingOf(engine).scripts.scripts.get(hash.toLowerCase())?.script.flags)

const fromFunction: FlagReader = (engine, [, name], flags) =>
  withDeclared(flags, scriptingOf(engine).functions.find(name)?.flags)

export const flagReaders: Record<string, FlagReader> = {
  eval: fromText,
  eval_ro: fromText,
  evalsha: fromHash,
  evalsha_ro: fromHash,
  fcall: fromFunction,
  fcall_ro: fromFunction,
}
