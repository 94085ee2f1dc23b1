export const DUPLICATE_POLICIES = ['block', 'first', 'last', 'min', 'max', 'sum'] as const

/** What a time series does with a second sample for one timestamp. */
export type DuplicatePolicy = (typeof DUPLICATE_POLICIES)[number]
