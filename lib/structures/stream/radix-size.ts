import { ID_BYTES, idToBytes, type StreamId } from './id'

/** The number of nodes in a compressed radix tree of the sorted `ids`, which XINFO STREAM reports. */
export function radixTreeSize(ids: readonly StreamId[]): number {
  const keys = ids.map(idToBytes)

  /** For the keys in [start, end), which agree before `depth`. */
  function subtreeSize(start: number, end: number, depth: number): number {
    let fork = depth
    while (fork < ID_BYTES && keys[start][fork] === keys[end - 1][fork]) fork++
    let size = fork > depth ? 2 : 1
    if (fork === ID_BYTES) return size
    for (let from = start, to = start + 1; to <= end; to++) {
      if (to < end && keys[to][fork] === keys[from][fork]) continue
      size += subtreeSize(from, to, fork + 1)
      from = to
    }
    return size
  }

  return keys.length === 0 ? 1 : subtreeSize(0, keys.length, 0)
}
