// The types with which commands and features are written. Each file names the members of the engine that it needs.
import type { CommandRun, Outcome } from './clients/call'
import type { Engine } from './engine'
import type { FeatureCode, FeatureOf, FeatureState } from './features'

/** What every handler may reach, beside its client and its database. */
type Basics = 'config' | 'traits' | 'random' | 'now' | 'expiryTime' | 'isReplaying'

export type Member = keyof Engine

/** The engine, narrowed to the basics and to the members in `Needs`. */
export type Uses<Needs extends Member = never> = Pick<Engine, Basics | Needs>

export type Call<Needs extends Member = never> = CommandRun<Uses<Needs>>

export type Handler<Needs extends Member = never> = (call: Call<Needs>) => Outcome

/** By lower-case command name; a subcommand is `'client|list'`. */
export type Handlers<Needs extends Member = never> = Readonly<Record<string, Handler<Needs>>>

/** Handlers gathered from several files, whatever each needs. */
export type AllHandlers = Handlers<Member>

export type Feature<State extends FeatureState = FeatureState> = FeatureOf<Engine, State>

export type Code<State extends FeatureState = FeatureState> = FeatureCode<Engine, State>

/** Gives the lines of one section of INFO. */
export type Section<Needs extends Member = never> = (engine: Uses<Needs>) => string
