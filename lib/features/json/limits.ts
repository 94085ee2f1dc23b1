/** Redis's limit on the nesting of one value in a command. */
export const MAX_VALUE_DEPTH = 127

// Redis has none of the following. They keep recursion within the stack, and a document within one string.
export const MAX_DOCUMENT_DEPTH = 1000
export const MAX_DOCUMENT_BYTES = 2 ** 29
export const MAX_PATH_LENGTH = 2 ** 20
/** Of the filters and parentheses in a path, and of the groups in a regular expression. */
export const MAX_NESTING = 64
export const MAX_REGEX_STATES = 20_000

/** How many values a path may visit in a document of this size. Unions and nested filters multiply them. */
export const visitsAllowed = (documentBytes: number): number => 2_000_000 + 4 * documentBytes

/** Told of memory that is about to be used. It throws if there is no room. */
export type Reserve = (bytes: number) => void
