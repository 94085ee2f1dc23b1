import type { Engine } from '../../engine/engine'
import { toText } from '../../protocol/bytes'
import { BadDirective, type Directive } from './directives'

export function declareUsers(engine: Engine, users: readonly Directive[]): void {
  const names = new Set<string>()
  for (const { words, place } of users) {
    if (names.has(words[0])) throw new BadDirective(place, `user '${toText(words[0])}' is declared twice`)
    names.add(words[0])
    try {
      engine.acl.applyLines([['user', ...words].join(' ')], '')
    } catch (thrown) {
      throw new BadDirective(place, toText((thrown as Error).message.replace(/^ERR '?:1:? | ?WARNING: ACL.*/g, '')))
    }
  }
}
