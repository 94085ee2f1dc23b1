import { InvalidValue } from './parameter'
import type { ParameterTable } from './parameter-table'
import type { ConfigValues, ParameterName } from './parameters'

/** A change was refused, and nothing has changed. */
export class RefusedChange extends InvalidValue {
  constructor(
    readonly parameter: ParameterName,
    reason: string,
  ) {
    super(reason)
  }
}

type Listener = (value: never) => void
type ExactTexts = Partial<Record<ParameterName, string>>

/** Every setting, as it was at some moment. */
export interface ConfigState {
  readonly values: ConfigValues
  readonly exactTexts: ExactTexts
}

function blaming<T>(name: ParameterName, work: () => T): T {
  try {
    return work()
  } catch (thrown) {
    throw thrown instanceof InvalidValue ? new RefusedChange(name, thrown.message) : thrown
  }
}

/** A server's settings. `values` is one object for the server's life, so that it can be held on to. */
export class Config {
  readonly values: Readonly<ConfigValues>
  /** The digits of the numbers that `values` holds only roughly. */
  private exactTexts: ExactTexts = {}
  private readonly listeners = new Map<ParameterName, Listener[]>()
  private readonly created: ConfigState
  private adopted: Partial<ConfigValues> | undefined = undefined

  /** Throws an error that names the parameter, if one is unknown or its value is refused. */
  constructor(
    readonly parameters: ParameterTable,
    initial: Iterable<readonly [string, string]> = [],
  ) {
    this.values = { ...parameters.defaults }
    let isDefault = true
    for (const [given, text] of initial) {
      const name = parameters.directives.get(given.toLowerCase())
      if (!name) throw new Error(`Unknown Redis configuration parameter '${given}'`)
      try {
        this.set([[name, text]])
        // An unset `dir` reads as the working directory, so naming that one would not count as a change.
        if (name === 'dir')
          Object.assign(this.values, { dir: this.values.dir || parameters.get('dir').parse(text, '') })
      } catch (thrown) {
        if (!(thrown instanceof InvalidValue)) throw thrown
        throw new Error(`Invalid value '${text}' for '${given}': ${thrown.message}`, { cause: thrown })
      }
      isDefault = false
    }
    this.created = { values: isDefault ? parameters.defaults : { ...this.values }, exactTexts: this.exactTexts }
  }

  get state(): ConfigState {
    return { values: { ...this.values }, exactTexts: this.exactTexts }
  }

  format(name: ParameterName): string {
    return this.exactTexts[name] ?? this.parameters.get(name).format(this.values[name])
  }

  /**
   * Calls `listener` whenever the value changes, once all of that change's values are in place. If it
   * throws, every value is put back, and the listeners that had run, with this one, hear of the old values.
   * One that is added during a change hears of that change too.
   */
  onChange<Name extends ParameterName>(name: Name, listener: (value: ConfigValues[Name]) => void): void {
    if (!this.listeners.has(name)) this.listeners.set(name, [])
    this.listeners.get(name)!.push(listener)
  }

  /** Sets parameters from text: all of them, or none if it throws RefusedChange. */
  set(settings: Iterable<readonly [ParameterName, string]>): void {
    const changes: Partial<Record<ParameterName, unknown>> = {}
    const exactTexts: ExactTexts = {}
    const other = (name: string): unknown => changes[name as ParameterName] ?? this.values[name as ParameterName]
    for (const [name, text] of settings) {
      const parameter = this.parameters.get(name)
      const value = (changes[name] = blaming(name, () => parameter.parse(text, this.values[name], other)))
      exactTexts[name] = Number.isSafeInteger(value) ? undefined : parameter.exact?.(text)
    }
    this.assign(changes as Partial<ConfigValues>)
    this.exactTexts = { ...this.exactTexts, ...exactTexts }
  }

  /** Sets typed values: all of them, or none if a listener throws. */
  assign(changes: Partial<ConfigValues>): void {
    // Objects are compared by their text. Numbers are not: that of the classes of events leaves some out.
    const differs = (name: ParameterName): boolean =>
      changes[name] !== this.values[name] &&
      (typeof changes[name] === 'number' || this.parameters.get(name).format(changes[name]) !== this.format(name))
    const changed = (Object.keys(changes) as ParameterName[]).filter(differs)
    const before = Object.fromEntries(changed.map((name) => [name, this.values[name]]))
    for (const name of changed) Object.assign(this.values, { [name]: changes[name] })
    const told: ParameterName[] = []
    try {
      for (const name of changed) {
        told.push(name)
        blaming(name, () => this.announce(name))
      }
    } catch (thrown) {
      Object.assign(this.values, before)
      for (const name of told) this.announce(name)
      throw thrown
    }
    for (const name of changed) {
      if (this.exactTexts[name]) this.exactTexts = { ...this.exactTexts, [name]: undefined }
    }
  }

  /** Sets values that `reset` and `restore` keep. */
  adopt(changes: Partial<ConfigValues>): void {
    this.assign(changes)
    this.adopted = { ...this.adopted, ...changes }
  }

  /** Returns to the values that the server was created with, and tells the listeners of those that differ. */
  reset(): void {
    this.restore(this.created)
  }

  restore({ values, exactTexts }: ConfigState): void {
    this.assign(this.adopted ? { ...values, ...this.adopted } : values)
    this.exactTexts = exactTexts
  }

  private announce(name: ParameterName): void {
    for (const listener of this.listeners.get(name) ?? []) listener(this.values[name] as never)
  }
}
