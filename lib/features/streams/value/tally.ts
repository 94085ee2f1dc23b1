import { ID_BYTES } from './id'

/** The mean size of a node of a radix tree, and the flat rate at which MEMORY USAGE counts one. */
const TREE_NODE_BYTES = 32
const REPORTED_TREE_NODE_BYTES = 244

/** A running total of what the parts of a stream take in Redis. Each change also reaches the tally that it is part of. */
export class Tally {
  private plainBytes = 0
  private treeNodes = 0
  private treeIds = 0
  private whole: Tally | undefined = undefined

  get footprint(): number {
    return this.plainBytes + this.treeNodes * TREE_NODE_BYTES
  }

  get overstatedBytes(): number {
    return this.treeNodes * (REPORTED_TREE_NODE_BYTES - TREE_NODE_BYTES) + this.treeIds * ID_BYTES
  }

  add(plainBytes: number, treeNodes = 0, treeIds = 0): void {
    this.plainBytes += plainBytes
    this.treeNodes += treeNodes
    this.treeIds += treeIds
    this.whole?.add(plainBytes, treeNodes, treeIds)
  }

  join(whole: Tally): void {
    this.whole = whole
    whole.add(this.plainBytes, this.treeNodes, this.treeIds)
  }

  leave(): void {
    this.whole?.add(-this.plainBytes, -this.treeNodes, -this.treeIds)
    this.whole = undefined
  }
}
