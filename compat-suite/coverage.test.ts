import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { allCommands, findCommand } from '../lib/engine/commands/command'
import { Engine } from '../lib/engine/engine'
import { redis8 } from '../lib/profiles/redis-8'
import { readRecording, RECORDINGS } from './harness/recordings'
import { splitRelaxation } from './harness/relaxations'
import { stepsOf } from './harness/stated'
import { JSON_CASES } from './stated/json-cases'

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

/** No server has supplied replies for JSON, so its cases state them. These are the commands that succeed in one. */
function statedCommands(): Set<string> {
  const steps = Object.values(JSON_CASES).flatMap((script) => stepsOf(script, 2))
  const names = steps.filter(({ reply }) => !String(reply).startsWith('-')).map(({ command }) => command.split(' ')[0])
  return new Set(names.filter((name) => name.startsWith('JSON.')).map((name) => name.toLowerCase()))
}

test('every implemented command has a recorded case, or for JSON a stated one', () => {
  const covered = new Set([...recordedCommands(), ...statedCommands()])
  const { handlers } = new Engine({ profile: redis8 })
  // A command that needs a subcommand is covered through those.
  const runnable = allCommands(redis8.commands).filter((each) => !each.subcommands || each.acceptsLength(1))
  const untested = runnable.filter((each) => handlers.handlerOf(each) && !covered.has(each.name))
  expect(untested.map(({ name }) => name)).toEqual([])
})
