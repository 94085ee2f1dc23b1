// The exports of ioredis that have nothing to do with a connection, and so stay as they are.
import './installed'
import * as errors from 'ioredis/built/errors'
import type * as ioredis from 'ioredis/built/index'

export { default as Command } from 'ioredis/built/Command'
export { default as AbstractConnector } from 'ioredis/built/connectors/AbstractConnector'
export { SentinelIterator } from 'ioredis/built/connectors/SentinelConnector'
export { default as Pipeline } from 'ioredis/built/Pipeline'
export { default as ScanStream } from 'ioredis/built/ScanStream'

/** The class of the errors that the server replies with. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any, @typescript-eslint/no-require-imports -- ioredis declares it so, and its users rely on that
export const ReplyError: any = (require('redis-errors') as { ReplyError: unknown }).ReplyError

/** An error class, or `undefined` where the installed ioredis does not export it. */
type ErrorClass<Name extends string> = typeof ioredis extends Record<Name, infer Class> ? Class : undefined
type ErrorOf<Name extends string> = ErrorClass<Name> extends { prototype: infer Instance } ? Instance : never

function errorClass<Name extends string>(name: Name): ErrorClass<Name> {
  return (errors as Record<string, unknown>)[name] as ErrorClass<Name>
}

/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export type WatchError = ErrorOf<'WatchError'>
/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export const WatchError: ErrorClass<'WatchError'> = errorClass('WatchError')

/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export type MaxRetriesPerRequestError = ErrorOf<'MaxRetriesPerRequestError'>
/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export const MaxRetriesPerRequestError: ErrorClass<'MaxRetriesPerRequestError'> =
  errorClass('MaxRetriesPerRequestError')

/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export type CommandTimeoutDuringMaintenanceError = ErrorOf<'CommandTimeoutDuringMaintenanceError'>
/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export const CommandTimeoutDuringMaintenanceError: ErrorClass<'CommandTimeoutDuringMaintenanceError'> = errorClass(
  'CommandTimeoutDuringMaintenanceError',
)

/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export type SocketTimeoutDuringMaintenanceError = ErrorOf<'SocketTimeoutDuringMaintenanceError'>
/** The error class of this name in ioredis. It is `undefined` if the installed version has none. */
export const SocketTimeoutDuringMaintenanceError: ErrorClass<'SocketTimeoutDuringMaintenanceError'> = errorClass(
  'SocketTimeoutDuringMaintenanceError',
)

/** A callback that logs a command's outcome. */
export function print(error: Error | null, reply?: unknown): void {
  console.log(error ? `Error: ${String(error)}` : `Reply: ${String(reply)}`)
}
