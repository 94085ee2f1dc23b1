// The one interface by which anything beyond the core attaches to a server. docs/architecture.md shows an example.
import type { StoredType } from '../rdb/values'
import type { Command, CommandFacts } from './commands/command'
import type { AddedCommands } from './commands/recorded-table'
import type { Config } from './config/config'
import type { Parameter } from './config/parameter'
import type { ParameterName } from './config/parameters'
import type { FlagReaderOf, HandlerOf, Implementation } from './dispatch/handler-table'

type Timed = { readonly now: number }

/** What a feature does as its server goes back to an earlier state. */
export interface Restart {
  /** Before keys and settings go back. `peers` stand for the clients that live on. */
  begin?(peers: readonly object[]): void
  /** After those of every server that goes back with this one have. */
  finish?(): void
}

/** What one server keeps of a feature. */
export interface FeatureState {
  /** Back to how it started. */
  readonly reset?: Restart
  /** Returns the way back to how it is now. Without this, a rollback resets it. */
  save?(): Restart
  /** The server has stopped or started. */
  followOutage?(): void
}

/** Reads the parts of a value that was given to `server.load()`. Each throws an error that names `what`. */
export interface DataReader {
  /** The content of `{ [tag]: content }`, if that is what the value is. */
  tagged(value: unknown, tag: string): unknown
  /** Like `tagged`, unless the value can be read as a hash with the one field `tag`. A module's forms give way to those. */
  form(value: unknown, tag: string): unknown
  item(what: string, item: unknown): string
  /** The name of another key, which gets the prefix that the loaded keys do. */
  key(what: string, name: unknown): string
  items(what: string, items: unknown): string[]
  entries(what: string, container: unknown): [name: string, value: unknown][]
  wrong(what: string, expected: string, actual: unknown): Error
}

/** A type of value that a feature adds. Its size, copies and contents come from its class, which is a `Collection`. */
export interface AddedType extends StoredType {
  /** The commands that create a value given to `server.load()`, if it has one of this type's shapes. */
  commandsToLoad(what: string, key: string, value: unknown, reader: DataReader): string[][] | undefined
}

/** What a feature says of itself if Redis has it as a module. */
export interface Module extends AddedCommands {
  /** As MODULE LIST gives it. */
  readonly name: string
  readonly version: number
  /** What `options` holds in its line of INFO. */
  readonly options: readonly string[]
  /** It is part of the server's own program, and so has no file. */
  readonly isBuiltIn?: boolean
}

/** The part of a feature that is loaded at its first use. */
export interface FeatureCode<Context extends Timed, State extends FeatureState> {
  readonly handlers?: Readonly<Record<string, HandlerOf<Context>>>
  readonly flagReaders?: Readonly<Record<string, FlagReaderOf<Context>>>
  /** The fields that it adds to INFO, by the title of their section. */
  readonly info?: Readonly<Record<string, (engine: Context) => string>>
  /** Makes one server's state. That must answer as if it had been there from the start. */
  start?(engine: Context): State
}

/** What every server knows of a feature without loading it. */
export interface FeatureOf<Context extends Timed, State extends FeatureState = FeatureState> {
  /** Whether a command's handler is in its code, if anywhere. The first feature that says so is asked. A module needs none. */
  hasCommand?(facts: CommandFacts): boolean
  readonly module?: Module
  readonly valueTypes?: readonly AddedType[]
  readonly parameters?: Readonly<Record<string, Parameter<unknown>>>
  /** It starts once any of these is not at its default, since it then has a say in other commands. */
  readonly startsOn?: readonly ParameterName[]
  readonly infoSections?: readonly string[]
  load(): FeatureCode<Context, State>
}

export const modulesAmong = (features: readonly { readonly module?: Module }[]): Module[] =>
  features.flatMap(({ module }) => module ?? [])

/** The features of one server. */
export class Features<Context extends Timed> {
  readonly valueTypes: readonly AddedType[]
  readonly modules: readonly Module[]
  private readonly states = new Map<FeatureOf<Context>, FeatureState>()

  constructor(
    private readonly engine: Context,
    private readonly all: readonly FeatureOf<Context>[],
  ) {
    this.valueTypes = all.flatMap(({ valueTypes = [] }) => valueTypes)
    this.modules = modulesAmong(all)
  }

  /** In the order in which the features are listed, whichever started first. */
  get started(): FeatureState[] {
    return this.all.flatMap((feature) => this.states.get(feature) ?? [])
  }

  /** Loads and starts the feature, unless that has happened. */
  use<State extends FeatureState>(feature: FeatureOf<Context, State>): State {
    let state = this.ifStarted(feature)
    if (!state) this.states.set(feature, (state = feature.load().start!(this.engine)))
    return state
  }

  ifStarted<State extends FeatureState>(feature: FeatureOf<Context, State>): State | undefined {
    return this.states.get(feature) as State | undefined
  }

  followConfig(config: Config): void {
    for (const feature of this.all) {
      for (const name of feature.startsOn ?? []) {
        if (config.values[name] === config.parameters.defaults[name]) config.onChange(name, () => this.use(feature))
        else this.use(feature)
      }
    }
  }

  implementationOf({ facts }: Command): Implementation<Context> {
    const code = this.all.find((each) => each.hasCommand?.(facts) ?? each.module?.claims(facts.name))?.load()
    return { run: code?.handlers?.[facts.name], readFlags: code?.flagReaders?.[facts.name] }
  }

  /** The fields that features add to a section of INFO. */
  info(title: string): string {
    const contributors = this.all.filter(({ infoSections }) => infoSections?.includes(title))
    return contributors.map((feature) => feature.load().info![title](this.engine)).join('')
  }
}
