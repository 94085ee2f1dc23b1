import { error } from '../../../engine/errors'
import type { Reply } from '../../../protocol/reply'
import { Path } from '../path/path'
import { COMPACT } from '../text/write'
import { JsonDocument } from '../value/document'
import { bytesOf, type Json, JsonArray, JsonObject, POINTER_BYTES, typeName } from '../value/json'
import { missingKey, missingPath, unexpectedType, unfitPath } from './errors'
import { type Format, formattedReply, readFormat, taggedReply } from './replies'
import type { JsonHandlers, Request } from './request'

const DEBUG_HELP = ['MEMORY <key> [path] - the bytes that each match takes', 'HELP                - this text']

/** The one value that a legacy path reads. */
export function firstValue(request: Request, root: Json, path: Path, shownPath = path.standard): Json {
  const [first] = request.select(root, path)
  if (!first) throw missingPath(shownPath)
  return first.value
}

/** For commands that take values of any type. */
function describe(request: Request, root: Json, path: Path, reply: (value: Json) => Reply): Reply {
  return path.isLegacy ? reply(firstValue(request, root, path)) : request.values(root, path).map(reply)
}

/** For a JSONPath in commands that take one type. `reply` gives null for the others. */
function describeFit(request: Request, root: Json | undefined, path: Path, reply: (value: Json) => Reply): Reply {
  if (root === undefined) throw missingKey()
  return request.values(root, path).map(reply)
}

/** With several paths, one that is not legacy makes all give lists. */
function selection(request: Request, root: Json, paths: readonly Path[]): Json {
  const isLegacy = paths.every((path) => path.isLegacy)
  const valueOf = (path: Path): Json =>
    isLegacy ? firstValue(request, root, path) : JsonArray.of(request.values(root, path))
  return paths.length === 1
    ? valueOf(paths[0])
    : JsonObject.of(new Map(paths.map((path) => [path.given, valueOf(path)])))
}

function get(request: Request): Reply {
  const key = request.next()
  const layout = { ...COMPACT }
  const paths: Path[] = []
  let format: Format = 'text'
  while (request.call.hasMore) {
    const given = request.text()
    const word = given.toLowerCase()
    if (word === 'indent' || word === 'newline' || word === 'space') layout[word] = request.text()
    else if (word === 'format' && paths.length === 0) format = readFormat(request, 'string')
    else if (word === 'format') request.next()
    else if (word !== 'noescape') paths.push(new Path(given))
  }
  if (paths.length === 0) paths.push(new Path('.'))
  const root = request.read(key)
  if (root === undefined) return null
  if (format === 'text') return request.format(selection(request, root, paths), layout)
  return paths.map((path) => request.values(root, path).map((value) => formattedReply(request, value, format)))
}

/** A key of another type, a missing legacy path and a path that is not valid all give null. */
function mget(request: Request): Reply {
  request.needs(2)
  const keys = request.call.take(request.call.remaining - 1)
  const path = request.path()
  const { isValid } = path
  return keys.map((key) => {
    const document = request.call.db.readEntry(key)?.value
    if (!isValid || !(document instanceof JsonDocument)) return null
    const values = request.values(document.root, path)
    if (!path.isLegacy) return request.format(JsonArray.of(values))
    return values.length > 0 ? request.format(values[0]) : null
  })
}

function keyAndPath(request: Request): [root: Json | undefined, path: Path] {
  const key = request.next()
  const path = request.pathOrRoot()
  return [request.read(key), path]
}

function typeOfMatches(request: Request): Reply {
  const [root, path] = keyAndPath(request)
  if (root === undefined) return null
  const names = request.values(root, path).map(typeName)
  return path.isLegacy ? (names[0] ?? null) : names
}

export const readingHandlers: JsonHandlers = {
  'json.get': get,
  'json.mget': mget,
  'json.type': (request) => (request.isResp3 ? [typeOfMatches(request)] : typeOfMatches(request)),

  'json.resp'(request) {
    const [root, path] = keyAndPath(request)
    return root === undefined ? null : describe(request, root, path, (value) => taggedReply(request, value))
  },

  'json.debug'(request) {
    const subcommand = request.text().toLowerCase()
    if (subcommand === 'help') return DEBUG_HELP
    if (subcommand !== 'memory') throw error('unknown subcommand - try `JSON.DEBUG HELP`')
    const [root, path] = keyAndPath(request)
    if (root === undefined) return path.isLegacy ? 0 : []
    return describe(request, root, path, (value) => POINTER_BYTES + bytesOf(value))
  },

  'json.strlen'(request) {
    const [root, path] = keyAndPath(request)
    if (!path.isLegacy)
      return describeFit(request, root, path, (each) => (typeof each === 'string' ? each.length : null))
    if (root === undefined) return null
    const value = firstValue(request, root, path)
    if (typeof value !== 'string') throw unexpectedType('string', typeName(value))
    return value.length
  },

  'json.arrlen'(request) {
    const [root, path] = keyAndPath(request)
    if (!path.isLegacy)
      return describeFit(request, root, path, (each) => (each instanceof JsonArray ? each.size : null))
    if (root === undefined) return null
    const value = firstValue(request, root, path, path.given)
    if (!(value instanceof JsonArray)) throw unfitPath(path.given, 'not an array')
    return value.size
  },

  'json.objlen'(request) {
    const [root, path] = keyAndPath(request)
    if (root === undefined && !path.isLegacy) throw unfitPath(path.given, 'not an object')
    if (!path.isLegacy)
      return describeFit(request, root, path, (each) => (each instanceof JsonObject ? each.size : null))
    const [value] = root === undefined ? [] : request.values(root, path)
    if (value === undefined) return null
    if (!(value instanceof JsonObject)) throw unexpectedType('object', typeName(value))
    return value.size
  },

  'json.objkeys'(request) {
    const [root, path] = keyAndPath(request)
    const namesOf = (value: Json): Reply => (value instanceof JsonObject ? value.names() : null)
    if (!path.isLegacy) return describeFit(request, root, path, namesOf)
    const [value] = root === undefined ? [] : request.values(root, path)
    if (value === undefined) return null
    if (!(value instanceof JsonObject)) throw unfitPath(path.given, 'not an object')
    return value.names()
  },
}
