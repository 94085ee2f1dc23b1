/**
 * The ways in which a server differs from Redis 8.0.2, by name. Redis 8.0.2 has none. The files of profiles/traits/ declare
 * each trait, with the versions that have it, and merge its name into this. Handlers ask about traits, never about versions.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is filled by merging
export interface Traits {}

export type TraitsOf<Declared> = { readonly [Name in keyof Declared]?: true }
