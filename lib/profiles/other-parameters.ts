// Builds the parameters of a version from those of Redis 8.0.2 and its recorded differences.
import { isIP } from 'node:net'
import { checked, integer, memory, oneOf, type Parameter, text, yesOrNo } from '../engine/config/parameter'
import { type Naming, ParameterTable } from '../engine/config/parameter-table'
import type { ParameterName } from '../engine/config/parameters'
import { eventClassesOf, shutdownFlagsOf } from '../engine/config/special-parameters'
import { INT64_MAX, UINT64_MAX } from '../structures/numbers'

/** A number's range follows its kind, and so do the choices of `oneOf`. */
type Kind = readonly ['yesOrNo' | 'oneOf' | 'integer' | 'memory' | 'IPv4' | 'IPv6', ...string[]]

/** For a parameter that 8.0.2 has, only what differs. */
interface Facts {
  readonly initial?: string
  readonly kind?: Kind
  readonly immutable?: boolean
  readonly protected?: boolean
  readonly hidden?: boolean
}

/** A file of recorded/parameters/, which scripts/record-version-parameters.mjs writes. */
export interface RecordedParameters extends Naming {
  readonly eventLetters: string
  readonly parameters: Readonly<Record<string, Facts>>
}

/** The value that makes the engine act as a version does that lacks the parameter. */
const WHEN_ABSENT: Partial<Record<ParameterName, string>> = {
  'acl-pubsub-default': 'allchannels',
  // Such a version lets anyone in. We keep other machines out.
  'enable-debug-command': 'local',
  'enable-module-command': 'local',
  'enable-protected-configs': 'local',
  'latency-tracking': 'no',
  'set-max-listpack-entries': '0',
  'shutdown-timeout': '0',
}

function parameterOf(name: string, [kind, ...details]: Kind): Parameter<unknown> {
  const [min, max] = details
  switch (kind) {
    case 'yesOrNo':
      return yesOrNo(false)
    case 'oneOf':
      return name.startsWith('shutdown-on-') ? shutdownFlagsOf(details) : oneOf(details[0], details)
    case 'integer':
      return integer(0, BigInt(min ?? -INT64_MAX - 1n), BigInt(max ?? INT64_MAX))
    case 'memory':
      return memory(0, BigInt(min ?? 0), BigInt(max ?? UINT64_MAX))
    default:
      return checked(text(), (value) => value !== '' && `IPv${isIP(value)}` !== kind && `Invalid ${kind} address`)
  }
}

function changed(name: string, usual: Parameter<unknown>, { initial, kind, ...marks }: Facts): Parameter<unknown> {
  const parameter = { ...usual, ...(kind && parameterOf(name, kind)), ...marks }
  return { ...parameter, initial: initial === undefined ? usual.initial : parameter.parse(initial, usual.initial) }
}

export function parametersOf(base: ParameterTable, recorded: RecordedParameters): ParameterTable {
  const declared: Record<string, Parameter<unknown>> = {
    ...base.declared,
    'notify-keyspace-events': eventClassesOf(recorded.eventLetters),
  }
  for (const [given, facts] of Object.entries(recorded.parameters)) {
    const name = base.names.get(given) ?? given
    declared[name] = changed(name, declared[name] ?? text(), facts)
  }
  for (const [name, initial] of Object.entries(WHEN_ABSENT)) {
    if (recorded.absent.includes(name)) declared[name] = changed(name, declared[name], { initial })
  }
  return new ParameterTable(declared, recorded)
}
