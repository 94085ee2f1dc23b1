import { toEndpoint } from '../../controls/address'
import { type Address, keyOf } from '../../controls/book'
import type { Endpoint } from '../../protocol/endpoint'
import { isPort, isReal } from '../network/addresses'
import type { GroupOptions } from './group-options'
import { addressIn } from './internals'
import { type Group, membersOf, type Route } from './route'

export type GroupKind = 'cluster' | 'sentinel'

/** In a child process or thread: the members of each group, as the parent last gave them. */
const membersInParent = new Map<string, readonly Endpoint[]>()

const keyOfGroup = ({ cluster, sentinels }: Group): string => JSON.stringify([cluster, sentinels])

export function noteMembersInParent(group: Group, members: readonly Endpoint[]): void {
  membersInParent.set(keyOfGroup(group), members)
}

function rootsIn({ rootNodes, defaults, sentinelRootNodes }: GroupOptions): Endpoint[] {
  const addresses =
    sentinelRootNodes ??
    rootNodes!.map((node) => addressIn({ ...defaults, ...node, socket: { ...defaults?.socket, ...node?.socket } }))
  return addresses.map((address) => toEndpoint(address)).filter(({ port }) => isPort(port))
}

/** The servers that a cluster client or a sentinel client counts on. */
export class Topology {
  private readonly roots: readonly Endpoint[]

  constructor(
    readonly kind: GroupKind,
    private readonly options: GroupOptions,
  ) {
    this.roots = rootsIn(options)
  }

  /** The same for every client with these root nodes. */
  get key(): string {
    return JSON.stringify([this.kind, this.options.name, this.roots])
  }

  /** Whether `passthrough` lists a root node, which makes them all real. A cluster client does not map its roots. */
  get isReal(): boolean {
    return this.roots.some((root) => isReal(this.kind === 'cluster' ? root : this.mapped(root)))
  }

  /** Whether the client has been given this address, or could have been sent there by a server in memory. */
  has(address: Address): boolean {
    return this.announcedAs(address) !== undefined || this.roots.some((root) => keyOf(root) === keyOf(address))
  }

  /** With no address, to the first root node. */
  routeTo(dialled: Address = this.roots[0] ?? {}): Route {
    const address = this.announcedAs(dialled) ?? dialled
    return this.roots.length === 0 ? { address } : { address, ...this.group }
  }

  private get members(): readonly Endpoint[] {
    return membersInParent.get(keyOfGroup(this.group)) ?? membersOf(this.group)
  }

  private get group(): Group {
    const { kind, options, roots } = this
    return kind === 'cluster' ? { cluster: roots } : { sentinels: { name: options.name!, endpoints: roots } }
  }

  /** The address that `nodeAddressMap` turned into this one. */
  private announcedAs(dialled: Address): Endpoint | undefined {
    return this.members.find((member) => keyOf(this.mapped(member)) === keyOf(dialled))
  }

  private mapped(endpoint: Endpoint): Endpoint {
    const { nodeAddressMap: map } = this.options
    const key = `${endpoint.host}:${endpoint.port}`
    return (typeof map === 'function' ? map(key) : map?.[key]) ?? endpoint
  }
}
