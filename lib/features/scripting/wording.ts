// How other versions word the errors of scripting. The code has the texts of Redis 8.0.2.
import type { Traits } from '../../engine/traits'

type Rewording = readonly [from: string | RegExp, to: string]
type Wordings = readonly (readonly [trait: keyof Traits, rewordings: readonly Rewording[]])[]

const OWN_TEXTS: Wordings = [
  [
    'scriptErrorsAreStrings',
    [
      ['for this redis lib call', 'for redis.call()'],
      ['Lua redis lib command', 'Lua redis() command'],
      ['YES/SYNC/NO', 'yes/sync/no'],
    ],
  ],
  [
    'scriptsHaveOlderWording',
    [
      ['Invalid log level', 'Invalid debug level'],
      ['set_repl() requires one argument', 'set_repl() requires two arguments'],
    ],
  ],
  [
    'isValkey',
    [
      ['this redis lib call', 'this call'],
      ['Lua redis lib command', 'Command'],
      [/\bredis\.(?=\w)/, 'server.'],
      ['BUSY Redis', 'BUSY Valkey'],
      [' Please use EVAL.', ''],
    ],
  ],
]

/** These meet every error that a command gives, which may quote a user's text, so each is anchored. */
const REFUSALS: Wordings = [
  ['isValkey', [[/^(ERR (?:Unknown|Wrong number of args calling)) Redis( command (?:called )?from script)$/, '$1$2']]],
  ['luaIsModule', [[/^ERR This Redis (?=command is not allowed from script$)/, 'ERR This Valkey ']]],
]

function reword(wordings: Wordings, traits: Traits, text: string): string {
  for (const [trait, rewordings] of wordings) {
    if (traits[trait]) for (const [from, to] of rewordings) text = text.replace(from, to)
  }
  return text
}

/** For a fixed text of this feature. */
export const worded = (traits: Traits, text: string): string => reword(OWN_TEXTS, traits, text)

/** For the error of a command that a script has called. */
export const wordedRefusal = (traits: Traits, message: string): string => reword(REFUSALS, traits, message)
