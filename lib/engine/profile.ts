import type { CommandTable } from './commands/command'
import type { ParameterTable } from './config/parameter-table'
import type { HandlerOf } from './dispatch/handler-table'
import type { FeatureOf } from './features'
import type { Traits } from './traits'

/** A kind of server: what it says it is, and what it has. */
export interface ProfileOf<Context extends { readonly now: number }> {
  /** As users choose it, such as `7.0` or `valkey-8.1`. */
  readonly name: string
  /** Its `redis_version`. */
  readonly version: string
  /** Its own version, which differs from that in Valkey. */
  readonly release: string
  /** The modules that it has loaded, as users choose them. */
  readonly modules: readonly string[]
  readonly traits: Traits
  /** How COMMAND DOCS describes the arguments of those commands that differ from Redis 8.0.2's, by name. */
  readonly syntax: Readonly<Record<string, object>>
  readonly commands: CommandTable
  readonly parameters: ParameterTable
  /** Those of the core. */
  readonly handlers: Readonly<Partial<Record<string, HandlerOf<Context>>>>
  readonly features: readonly FeatureOf<Context>[]
}
