import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { map, record, verbatim } from '../../protocol/reply'
import { commandNamed } from './command'
import { latencyReport } from './latency-doctor'
import { latencyGraph } from './latency-graph'

type Needs = 'commands' | 'counters' | 'nowInSeconds' | 'observers'

/** The commands that the arguments name, each with its subcommands, or else all that have run. */
function chosenCommands(call: Call<Needs>): string[] {
  if (!call.hasMore) return [...call.engine.counters.byCommand.keys()]
  return call.rest().flatMap((name) => {
    const command = commandNamed(call, name)
    return command ? [command, ...(command.subcommands?.values() ?? [])].map((each) => each.name) : []
  })
}

export const latencyHandlers: Handlers<Needs> = {
  'latency|latest': ({ engine }) =>
    [...engine.observers.latency.events].map(([event, { samples, allTimeMax, sum, count }]) => {
      const { time, milliseconds } = samples.at(-1)!
      return [event, time, milliseconds, allTimeMax, ...(engine.traits.latencyHasTotals ? [sum, count] : [])]
    }),

  'latency|history': (call) =>
    call.engine.observers.latency.events
      .get(call.next())
      ?.samples.map(({ time, milliseconds }) => [time, milliseconds]) ?? [],

  'latency|reset'(call) {
    const { events } = call.engine.observers.latency
    const doomed = call.hasMore ? call.rest().map((name) => name.toLowerCase()) : [...events.keys()]
    return doomed.filter((event) => events.delete(event)).length
  },

  'latency|graph'(call) {
    const event = call.next()
    const series = call.engine.observers.latency.events.get(event)
    if (!series) throw error(`No samples available for event '${beforeNul(event)}'`)
    return verbatim(latencyGraph(event, series, call.engine.nowInSeconds))
  },

  'latency|doctor': ({ engine }) =>
    verbatim(latencyReport(engine.observers.latency, engine.config.values, engine.nowInSeconds)),

  'latency|histogram': (call) =>
    map(
      chosenCommands(call).flatMap((name) => {
        const durations = call.engine.counters.byCommand.get(name)?.durations
        if (!durations?.total) return []
        return [name, record({ calls: durations.total, histogram_usec: map(durations.cumulative().flat()) })]
      }),
    ),
}
