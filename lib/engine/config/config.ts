import { InvalidValue, type Parameter } from './parameter'
import { type ConfigValues, type ParameterName, PARAMETERS } from './parameters'

const parameters = PARAMETERS as Record<ParameterName, Parameter<unknown>>
const parameterNames = Object.keys(parameters) as ParameterName[]
const DEFAULTS = Object.fromEntries(parameterNames.map((name) => [name, parameters[name].initial])) as ConfigValues

/** Every name and alias, with the parameter that it means. */
export const PARAMETER_NAMES: ReadonlyMap<string, ParameterName> = new Map(
  parameterNames.flatMap((name) => [name, parameters[name].alias ?? name].map((key) => [key, name] as const)),
)

export const parameterOf = (name: ParameterName): Parameter<unknown> => parameters[name]

/** A server's settings. `values` is one object for the server's life, so that it can be held on to. */
export class Config {
  readonly values: Readonly<ConfigValues> = { ...DEFAULTS }

  /** Throws an error that names the parameter, if one is unknown or its value is refused. */
  constructor(initial: Iterable<readonly [string, string]> = []) {
    for (const [given, text] of initial) {
      const name = PARAMETER_NAMES.get(given.toLowerCase())
      if (!name) throw new Error(`Unknown Redis configuration parameter '${given}'`)
      try {
        this.assign({ [name]: parameters[name].parse(text) })
      } catch (thrown) {
        if (!(thrown instanceof InvalidValue)) throw thrown
        throw new Error(`Invalid value '${text}' for '${given}': ${thrown.message}`, { cause: thrown })
      }
    }
  }

  format(name: ParameterName): string {
    return parameters[name].format(this.values[name])
  }

  assign(changes: Partial<ConfigValues>): void {
    Object.assign(this.values, changes)
  }
}
