import type { Parameter } from './parameter'
import type { ConfigValues, ParameterName } from './parameters'

/** How a version's names differ from those that the parameters declare. */
export interface Naming {
  /** It does not know these. A parameter with no name left still has a value, which nothing can change. */
  readonly absent: readonly string[]
  /** It takes these when it starts, but CONFIG does not know them. */
  readonly startOnly: readonly string[]
  readonly aliases: Readonly<Record<string, string>>
}

/** The parameters that one kind of server has. */
export class ParameterTable {
  /** Every name and alias that CONFIG knows, with the parameter that it means. */
  readonly names = new Map<string, ParameterName>()
  /** The same for redis.conf and the `config` option. */
  readonly directives: ReadonlyMap<string, ParameterName> = this.names
  readonly defaults: ConfigValues

  constructor(
    readonly declared: Readonly<Record<string, Parameter<unknown>>>,
    naming?: Naming,
  ) {
    const entries = Object.entries(declared) as [ParameterName, Parameter<unknown>][]
    for (const [name, { alias }] of entries) this.names.set(name, name).set(alias ?? name, name)
    this.defaults = Object.fromEntries(entries.map(([name, { initial }]) => [name, initial])) as unknown as ConfigValues
    if (!naming) return
    for (const [alias, name] of Object.entries(naming.aliases)) this.names.set(alias, this.names.get(name)!)
    for (const name of naming.absent) this.names.delete(name)
    this.directives = new Map(this.names)
    for (const name of naming.startOnly) this.names.delete(name)
  }

  get(name: ParameterName): Parameter<unknown> {
    return this.declared[name]
  }

  /** What this version calls the parameter: an old one may know only its alias. */
  spelling(name: ParameterName): string {
    return this.directives.has(name) ? name : (this.get(name).alias ?? name)
  }
}
