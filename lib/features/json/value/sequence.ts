// An immutable list. A change copies one short array on each level of a tree, and shares the rest.

const WIDTH = 32

class Branch<T> {
  readonly length: number

  constructor(readonly parts: readonly Sequence<T>[]) {
    this.length = parts.reduce((sum, part) => sum + part.length, 0)
  }

  /** The part that holds `index`, and the index within it. The end belongs to the last part. */
  locate(index: number): [part: number, index: number] {
    let part = 0
    while (part < this.parts.length - 1 && index >= this.parts[part].length) index -= this.parts[part++].length
    return [part, index]
  }
}

export type Sequence<T> = readonly T[] | Branch<T>

function inGroups<T>(items: readonly T[]): T[][] {
  const groups: T[][] = []
  const size = Math.ceil(items.length / Math.ceil(items.length / WIDTH))
  for (let i = 0; i < items.length; i += size) groups.push(items.slice(i, i + size))
  return groups
}

const branchesOver = <T>(parts: readonly Sequence<T>[]): Sequence<T>[] =>
  inGroups(parts).map((group) => new Branch(group))

function rootOver<T>(parts: readonly Sequence<T>[]): Sequence<T> {
  while (parts.length > 1) parts = branchesOver(parts)
  let root = parts[0] ?? []
  while (root instanceof Branch && root.parts.length === 1) root = root.parts[0]
  return root
}

/** `items` must not change afterwards. */
export const sequenceOf = <T>(items: readonly T[]): Sequence<T> =>
  items.length <= WIDTH ? items : rootOver(inGroups(items))

export function itemAt<T>(sequence: Sequence<T>, index: number): T {
  while (sequence instanceof Branch) {
    const [part, inner] = sequence.locate(index)
    sequence = sequence.parts[part]
    index = inner
  }
  return sequence[index]
}

export function itemsOf<T>(sequence: Sequence<T>): readonly T[] {
  if (!(sequence instanceof Branch)) return sequence
  const items: T[] = []
  const gather = (part: Sequence<T>): unknown =>
    part instanceof Branch ? part.parts.forEach(gather) : items.push(...part)
  gather(sequence)
  return items
}

/** What takes the place of `node`: none, one or several nodes of its height. */
function splicedNodes<T>(node: Sequence<T>, index: number, removed: 0 | 1, added: readonly T[]): Sequence<T>[] {
  if (!(node instanceof Branch)) return inGroups(node.slice(0, index).concat(added, node.slice(index + removed)))
  const [part, inner] = node.locate(index)
  const changed = splicedNodes(node.parts[part], inner, removed, added)
  return branchesOver([...node.parts.slice(0, part), ...changed, ...node.parts.slice(part + 1)])
}

export function spliced<T>(sequence: Sequence<T>, index: number, removed: 0 | 1, added: readonly T[]): Sequence<T> {
  return rootOver(splicedNodes(sequence, index, removed, added))
}

export function replaced<T>(sequence: Sequence<T>, index: number, item: T): Sequence<T> {
  if (!(sequence instanceof Branch)) return sequence.with(index, item)
  const [part, inner] = sequence.locate(index)
  return new Branch(sequence.parts.with(part, replaced(sequence.parts[part], inner, item)))
}
