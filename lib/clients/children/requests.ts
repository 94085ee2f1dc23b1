// Checks what a child asks of its parent.
import type { Request } from './messages'

type Check = (value: unknown) => boolean

const isText: Check = (value) => typeof value === 'string'
const isNumber: Check = (value) => typeof value === 'number'

const optional =
  (check: Check): Check =>
  (value) =>
    value == null || check(value)

const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check)

const shaped =
  (members: Record<string, Check>): Check =>
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(members).every(([name, check]) => check(Reflect.get(value, name)))

const isEndpoint = shaped({ host: isText, port: isNumber })
const isCredentials = shaped({ username: isText, password: isText })
const isAddress = shaped({
  host: optional(isText),
  port: optional((port) => isText(port) || isNumber(port)),
  path: optional(isText),
})

const SHAPES: Record<Request['kind'], Check> = {
  dial: shaped({
    address: isAddress,
    credentials: optional(isCredentials),
    cluster: optional(Number.isInteger),
    sentinels: optional(shaped({ name: isText, announced: isEndpoint })),
  }),
  route: shaped({
    address: isAddress,
    cluster: optional(listOf(isEndpoint)),
    sentinels: optional(shaped({ name: isText, endpoints: listOf(isEndpoint) })),
  }),
  cluster: shaped({ named: listOf(isEndpoint), resolved: listOf(isEndpoint), mapped: optional(listOf(isAddress)) }),
  sentinels: shaped({ name: isText, sentinels: listOf(isEndpoint) }),
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line)
  } catch {
    return undefined
  }
}

export function parseRequest(line: string): Request {
  const request = parse(line) as Request | null | undefined
  if (request && Object.hasOwn(SHAPES, request.kind) && SHAPES[request.kind](request)) return request
  throw new Error('ioredis-double: the parent process could not read what this client asked of it.')
}
