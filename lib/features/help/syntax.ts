import type { Profile } from '../../engine/engine'
import { RECORDED_SYNTAX } from '../../recorded/syntax'

/** The fields have COMMAND DOCS's names, and are in its order. */
interface ArgumentFacts {
  /** Absent where it is the argument's name. */
  readonly display_text?: string
  readonly key_spec_index?: number
  readonly token?: string
  readonly since?: string
  readonly deprecated_since?: string
  readonly flags?: readonly string[]
}

export type Argument = readonly [name: string, type: string, facts?: ArgumentFacts, parts?: readonly Argument[]]

export interface Syntax {
  readonly doc_flags?: readonly string[]
  readonly deprecated_since?: string
  readonly arguments?: readonly Argument[]
}

let syntaxes: Partial<Record<string, Syntax>> | undefined

export function syntaxOf(name: string, profile: Profile): Syntax {
  syntaxes ??= JSON.parse(RECORDED_SYNTAX) as Record<string, Syntax>
  return profile.syntax[name] ?? syntaxes[name] ?? {}
}

/** An argument as a usage line shows it, such as `[COUNT <count>]`. */
export function usageOf([name, type, facts = {}, parts = []]: Argument): string {
  const { token, flags = [] } = facts
  const isOptional = flags.includes('optional')
  let body = type === 'pure-token' ? '' : `<${facts.display_text ?? name}>`
  if (parts.length > 0) body = parts.map(usageOf).join(type === 'oneof' ? '|' : ' ')
  if (type === 'oneof' && (token || !isOptional)) body = `(${body})`
  const once = [token, body].filter(Boolean).join(' ')
  const usage = flags.includes('multiple') ? `${once} [${flags.includes('multiple_token') ? once : body} ...]` : once
  return isOptional ? `[${usage}]` : usage
}
