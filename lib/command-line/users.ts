import { parseUser } from '../engine/acl/declarations'
import { breaksWord } from '../engine/acl/rule-syntax'
import type { Engine } from '../engine/engine'
import { toText } from '../protocol/bytes'
import { BadDirective, type Directive } from './directives'

/** Each word of a `user` directive is one rule, with any spaces that its quotes hold. */
export function declareUsers(engine: Engine, directives: readonly Directive[]): void {
  const names = new Set<string>()
  for (const { words, place } of directives) {
    if (words.length === 0) throw new BadDirective(place, 'wrong number of arguments for user')
    const [name, ...rules] = words
    if (breaksWord(name)) throw new BadDirective(place, "a user's name cannot hold spaces or NUL")
    if (names.has(name)) throw new BadDirective(place, `user '${toText(name)}' is declared twice`)
    names.add(name)
    const { user, problems } = parseUser(engine, name, rules)
    if (problems.length > 0) {
      const [{ ruleNumber, sentence }] = problems
      throw new BadDirective(place, `${ruleNumber ? `rule ${ruleNumber}: ` : ''}${toText(sentence).trimEnd()}`)
    }
    engine.acl.declare(user)
  }
}
