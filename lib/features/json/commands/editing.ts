import type { Reply } from '../../../protocol/reply'
import type { Path } from '../path/path'
import { valueAt, withValueAt } from '../value/changes'
import type { Json } from '../value/json'
import { missingKey, unfitPath } from './errors'
import type { Request } from './request'

export interface Edit<Result> {
  /** Absent if nothing changes. */
  readonly value?: Json
  readonly result: Result
}

/**
 * Edits each match of `path`, and gives the results in the order of the matches. `edit` returns nothing for a value of
 * the wrong type. If it throws, the document is as it was.
 */
export function editMatches<Result>(
  request: Request,
  key: string,
  path: Path,
  edit: (value: Json) => Edit<Result> | undefined,
): (Result | undefined)[] {
  let root = request.open(key)
  if (root === undefined) throw missingKey()
  const places = request.placesOf(request.select(root, path))
  const results: (Result | undefined)[] = places.map(() => undefined)
  let hasChanged = false
  // The deepest go first, since an edit can move or remove what lies inside it.
  for (const i of [...places.keys()].sort((a, b) => places[b].length - places[a].length)) {
    const edited = edit(valueAt(root, places[i]) as Json)
    results[i] = edited?.result
    if (edited?.value === undefined) continue
    root = withValueAt(root, places[i], edited.value)
    hasChanged = true
  }
  if (hasChanged) request.save(key, root, request.call.command.name)
  return results
}

/** The result that a legacy path gives: that of the last match that was fit. `flaw` words the error if none was. */
export function lastResult<Result>(results: readonly (Result | undefined)[], path: Path, flaw: string): Result {
  const last = results.findLast((result) => result !== undefined)
  if (last === undefined) throw unfitPath(path.given, flaw)
  return last
}

export function replyOf(results: readonly (Reply | undefined)[], path: Path, flaw: string): Reply {
  return path.isLegacy ? lastResult(results, path, flaw) : results.map((result) => result ?? null)
}
