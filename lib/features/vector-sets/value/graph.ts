// A hierarchical navigable small world (Malkov and Yashunin, 2016). The double's own searches are exact, and do not use
// it. VLINKS shows it, and Redis searches it after loading a file of ours, so it keeps what Redis relies on: each link
// goes both ways, no node has more links than its layer allows, and each layer is connected.
import type { Element } from './element'
import type { StoredVector } from './vector'

/** How many near nodes are looked for, to choose a new node's links from. */
const CANDIDATES = 48

interface Node {
  readonly element: Element
  /** By layer. */
  readonly links: Link[][]
  /** The number of the last search that came to it. */
  seenIn: number
}

interface Candidate {
  readonly node: Node
  readonly distance: number
}

interface Link extends Candidate {
  /** The first link of each node in a layer is never dropped. Together they span the layer. */
  readonly isPermanent: boolean
}

/** The most links that a node may have. */
export const capacityOf = (layer: number, m: number): number => (layer === 0 ? 2 * m : m)

/** Puts a candidate in its place in a list that has the nearest first, and returns that place. */
function insertByDistance(list: Candidate[], candidate: Candidate): number {
  let at = list.length
  for (; at > 0 && list[at - 1].distance > candidate.distance; at--) list[at] = list[at - 1]
  list[at] = candidate
  return at
}

export class Graph {
  private readonly nodes = new Map<Element, Node>()
  /** The last node that was added to each layer. */
  private readonly newest: Node[] = []
  private searches = 0

  constructor(
    private readonly m: number,
    private readonly measure: (a: StoredVector, b: StoredVector) => number,
  ) {}

  get size(): number {
    return this.nodes.size
  }

  /** By layer, from the lowest. */
  neighboursOf(element: Element): Element[][] {
    return this.nodes.get(element)!.links.map((links) => links.map(({ node }) => node.element))
  }

  /** Does nothing if the element is there already. */
  add(element: Element): void {
    if (this.nodes.has(element)) return
    const node: Node = { element, links: Array.from({ length: element.level + 1 }, () => []), seenIn: 0 }
    let start = this.newest.at(-1)
    for (let layer = this.newest.length - 1; layer >= 0; layer--) {
      const joins = layer <= element.level
      const candidates = this.search(node, start!, layer, joins ? CANDIDATES : 1)
      start = candidates[0].node
      if (joins) this.connect(node, candidates, layer)
    }
    for (let layer = 0; layer <= element.level; layer++) this.newest[layer] = node
    this.nodes.set(element, node)
  }

  private distance(a: Node, b: Node): number {
    const distance = this.measure(a.element.vector, b.element.vector)
    return Number.isNaN(distance) ? Infinity : distance
  }

  /** Up to `count` nodes near `target`, the nearest first. */
  private search(target: Node, start: Node, layer: number, count: number): Candidate[] {
    const search = (start.seenIn = ++this.searches)
    const nearest: Candidate[] = [{ node: start, distance: this.distance(target, start) }]
    const followed = new Set<Node>()
    for (let next = 0; next < nearest.length;) {
      const { node: current } = nearest[next++]
      if (followed.has(current)) continue
      followed.add(current)
      for (const { node } of current.links[layer]) {
        if (node.seenIn === search) continue
        node.seenIn = search
        const distance = this.distance(target, node)
        if (nearest.length === count && distance >= nearest[count - 1].distance) continue
        next = Math.min(next, insertByDistance(nearest, { node, distance }))
        if (nearest.length > count) nearest.pop()
      }
    }
    return nearest
  }

  /** Candidates that lead in a new direction come first, and then the nearest of the rest. */
  private choose(candidates: readonly Candidate[]): Candidate[] {
    const diverse: Candidate[] = []
    const rest: Candidate[] = []
    for (const candidate of candidates) {
      if (diverse.length === this.m) break
      const isCovered = diverse.some(({ node }) => this.distance(node, candidate.node) < candidate.distance)
      ;(isCovered ? rest : diverse).push(candidate)
    }
    return [...diverse, ...rest].slice(0, this.m)
  }

  private connect(node: Node, candidates: readonly Candidate[], layer: number): void {
    for (const candidate of this.choose(candidates)) this.link(node, candidate, layer)
    if (node.links[layer].length > 0) return
    // Only one of the newest node's links is permanent, so it can always make room.
    const newest = this.newest[layer]
    this.link(node, { node: newest, distance: this.distance(node, newest) }, layer)
  }

  private link(node: Node, { node: other, distance }: Candidate, layer: number): void {
    const isPermanent = node.links[layer].length === 0
    if (!this.makeRoom(other, layer, isPermanent ? -Infinity : distance)) return
    node.links[layer].push({ node: other, distance, isPermanent })
    other.links[layer].push({ node, distance, isPermanent })
  }

  /** A full node drops its longest link, if that is longer than `distance`. Returns whether it has room. */
  private makeRoom(node: Node, layer: number, distance: number): boolean {
    const links = node.links[layer]
    if (links.length < capacityOf(layer, this.m)) return true
    let longest: Link | undefined
    for (const link of links) if (!link.isPermanent && link.distance > (longest?.distance ?? distance)) longest = link
    if (!longest) return false
    links.splice(links.indexOf(longest), 1)
    longest.node.links[layer] = longest.node.links[layer].filter((link) => link.node !== node)
    return true
  }
}
