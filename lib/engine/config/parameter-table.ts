import type { Parameter } from './parameter'
import type { ConfigValues, ParameterName } from './parameters'

/** The parameters that one kind of server has. */
export class ParameterTable {
  /** Every name and alias, with the parameter that it means. */
  readonly names = new Map<string, ParameterName>()
  readonly defaults: ConfigValues

  constructor(private readonly parameters: Readonly<Record<string, Parameter<unknown>>>) {
    const entries = Object.entries(parameters) as [ParameterName, Parameter<unknown>][]
    for (const [name, { alias }] of entries) this.names.set(name, name).set(alias ?? name, name)
    this.defaults = Object.fromEntries(entries.map(([name, { initial }]) => [name, initial])) as unknown as ConfigValues
  }

  get(name: ParameterName): Parameter<unknown> {
    return this.parameters[name]
  }
}
