import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { allCommands, findCommand } from '../lib/engine/commands/command'
import { Engine } from '../lib/engine/engine'
import { redis8 } from '../lib/profiles/redis-8'
import { readRecording, RECORDINGS } from './harness/recordings'
import { splitRelaxation } from './harness/relaxations'

/** The commands that a case sent to Redis, and that Redis did not refuse for their arity. */
function recordedCommands(): Set<string | undefined> {
  const files = readdirSync(RECORDINGS, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.json'))
  const steps = files.flatMap((file) => Object.values(readRecording(join(RECORDINGS, file))).flat())
  return new Set(
    steps
      .filter(([, reply]) => !(typeof reply === 'string' && reply.startsWith('-ERR wrong number of arguments')))
      .map(([label]) => findCommand(redis8.commands, splitRelaxation(label)[1].split(/\s+/))?.name),
  )
}

test('every implemented command has a case', () => {
  const recorded = recordedCommands()
  const { handlers } = new Engine({ profile: redis8 })
  // A command that needs a subcommand is covered through those.
  const runnable = allCommands(redis8.commands).filter((each) => !each.subcommands || each.acceptsLength(1))
  const untested = runnable.filter((each) => handlers.handlerOf(each) && !recorded.has(each.name))
  expect(untested.map(({ name }) => name)).toEqual([])
})
