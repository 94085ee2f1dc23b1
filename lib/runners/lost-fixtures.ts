import { disposable } from '../controls/registry'
import { valueFromBytes } from '../controls/text'
import { keyPositions } from '../engine/commands/key-positions'
import type { Engine } from '../engine/engine'
import type { Database } from '../engine/keyspace/database'

/** Whether the running command only overwrites or removes the key, and so cannot miss what it held. */
function isBlindWrite({ dispatcher: { running } }: Engine, key: string): boolean {
  const position =
    running && keyPositions(running.command, running.argv).find(({ index }) => running.argv[index] === key)
  return Boolean(position && !position.flags.includes('access') && /OW|RM/.test(position.flags.join()))
}

/** Under the plain reset, notices a test that looks for a key which was set outside any test and is gone. */
export class LostFixtures {
  /** The first such key that the running test has looked for. */
  missed: string | Buffer | undefined = undefined
  /** The keys that the running test started with. */
  private present: { readonly engine: Engine; readonly db: Database; readonly keys: string[] }[] = []
  private readonly taken = new WeakMap<Database, Set<string>>()

  beforeTest(): void {
    this.missed = undefined
    this.present = disposable
      .servers()
      .flatMap(({ engine }) =>
        engine.databases.flatMap((db) => (db.size > 0 ? [{ engine, db, keys: [...db.contents.entries.keys()] }] : [])),
      )
  }

  afterReset(): void {
    for (const { engine, db, keys } of this.present.splice(0)) {
      const taken = new Set([...(this.taken.get(db) ?? []), ...keys])
      this.taken.set(db, taken)
      db.onMiss = (key) => {
        if (taken.has(key) && !isBlindWrite(engine, key)) this.missed ??= valueFromBytes(key)
      }
    }
  }
}
