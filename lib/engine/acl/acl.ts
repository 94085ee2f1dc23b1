import { beforeNul } from '../../protocol/bytes'
import type { Invoked } from '../clients/call'
import type { Client } from '../clients/client'
import { describeClient, type DescriptionHost } from '../clients/description'
import type { Command } from '../commands/command'
import { error } from '../errors'
import { placeOf } from './databases'
import { parseUsers } from './declarations'
import { type AclFileHost, readAclFile } from './file'
import { AclLog, type Incident } from './log'
import { type Denial, denialFor, mayKeep, mayReadEveryKey } from './permissions'
import { breaksWord, InvalidRule, joinSelectors, UnclosedSelector } from './rule-syntax'
import { User } from './user'

export interface AclHost extends AclFileHost, DescriptionHost {
  readonly clients: ReadonlyMap<number, Client>
  readonly databases: readonly unknown[]
  readonly caller: Client | undefined
  readonly now: number
}

/** The user whose permissions bind a client. One that acts for no connection has none, and may do anything. */
function userOf(client: Client): User | undefined {
  const { connection, user } = client.onBehalfOf ?? client
  return connection && user
}

/** The server's users, what they may do, and the log of what they were refused. */
export class Acl {
  log = new AclLog()
  private users = new Map<string, User>()

  constructor(private readonly engine: AclHost) {
    this.reset()
    engine.config.onChange('requirepass', () => this.applyRequirepass())
  }

  get defaultUser(): User {
    return this.users.get('default')!
  }

  /** Whether a new connection must authenticate. */
  get requiresPassword(): boolean {
    const { isEnabled, acceptsAnyPassword } = this.defaultUser
    return !(isEnabled && acceptsAnyPassword)
  }

  /** Whether there is a password or a second user to check credentials against. */
  get hasCredentials(): boolean {
    return this.requiresPassword || this.users.size > 1
  }

  find(name: string): User | undefined {
    return this.users.get(name)
  }

  /** In the order of their names. */
  list(): User[] {
    return [...this.users.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
  }

  /** Creates or changes a user by all of the rules, or throws and changes nothing. */
  setUser(name: string, words: readonly string[]): void {
    if (breaksWord(name)) throw error("Usernames can't contain spaces or null characters")
    const user = this.users.get(name)?.copy() ?? new User(name, this.engine)
    let rule = ''
    try {
      for (rule of joinSelectors(words, this.engine.traits)) user.apply(rule)
    } catch (thrown) {
      if (thrown instanceof UnclosedSelector) {
        throw error(`Unmatched parenthesis in acl selector starting at '${beforeNul(thrown.opening)}'.`)
      }
      if (!(thrown instanceof InvalidRule)) throw thrown
      throw error(`Error in ACL SETUSER modifier '${beforeNul(rule)}': ${thrown.message}`)
    }
    this.users.set(name, user)
    this.rebindClients()
  }

  /** Returns how many of the users existed. */
  deleteUsers(names: readonly string[]): number {
    if (names.includes('default')) throw error("The 'default' user cannot be removed")
    const deleted = names.filter((name) => this.users.delete(name))
    this.rebindClients()
    return deleted.length
  }

  /** Adds a user, in place of any of the same name. */
  declare(user: User): void {
    this.users.set(user.name, user)
    this.rebindClients()
  }

  /** Replaces all users with those of `aclfile`, or throws and changes nothing. */
  load(): void {
    this.replaceUsers(this.usersInFile())
    this.rebindClients()
  }

  /** Back to the users that the configuration gives. */
  reset(): void {
    const hasFile = this.engine.config.values.aclfile !== ''
    this.restore(hasFile ? this.usersInFile() : [])
    if (!hasFile) this.applyRequirepass()
  }

  /** Back to these users, with an empty log. Clients stay connected: as the default user, if their own is gone. */
  restore(users: readonly User[]): void {
    this.replaceUsers(users)
    this.log = new AclLog()
    for (const client of this.engine.clients.values()) client.user = this.find(client.user.name) ?? this.defaultUser
  }

  /** Why a client may not run a command. Leaves no trace. */
  denial(client: Client, command: Command, argv: readonly string[]): Denial | undefined {
    const user = userOf(client)
    return !user || user.selectors[0].isUnrestricted ? undefined : this.denialAs(user, client, command, argv)
  }

  /** As `denial`, were the client this user. */
  denialAs(user: User, client: Client, command: Command, argv: readonly string[]): Denial | undefined {
    return denialFor(user, command, argv, placeOf(client, this.engine.databases.length))
  }

  /** As `denial`, for a command that is about to run: a denial is counted and logged. */
  enforce(client: Client, command: Command, argv: readonly string[]): Denial | undefined {
    const denial = this.denial(client, command, argv)
    if (denial) this.report(client, denial.reason, denial.object, (client.onBehalfOf ?? client).user.name)
    return denial
  }

  mayReadEveryKey({ client, command, argv }: Invoked): boolean {
    const user = userOf(client)
    if (!user || this.engine.traits.aclLacksSelectors) return true
    return mayReadEveryKey(user, command, argv, placeOf(client, this.engine.databases.length))
  }

  /** For a key that a command reaches without declaring it. `access` is of `Access`. */
  mayAccessKey(client: Client, key: string, access: number): boolean {
    return userOf(client)?.selectors.some((selector) => selector.allowsKey(key, access)) ?? true
  }

  /** Counts and logs a refusal. */
  report(client: Client, reason: Incident['reason'], object: string, username: string): void {
    const { config, now } = this.engine
    const context = client.onBehalfOf ? 'lua' : client.transaction ? 'multi' : 'toplevel'
    const clientInfo = describeClient(this.engine, client.onBehalfOf ?? client).trimEnd()
    this.log.add({ reason, context, object, username, clientInfo }, now, Number(config.values['acllog-max-len']))
  }

  private applyRequirepass(): void {
    const { requirepass } = this.engine.config.values
    this.setUser('default', requirepass === '' ? ['nopass'] : ['resetpass', `>${requirepass}`])
  }

  private parse(lines: readonly string[], source: string): User[] {
    const { users, problems } = parseUsers(this.engine, lines, source)
    if (problems === '') return users
    throw error(`${problems}WARNING: ACL errors detected, no change to the previously active ACL rules was performed`)
  }

  private usersInFile(): User[] {
    return this.parse(readAclFile(this.engine), this.engine.config.values.aclfile)
  }

  private replaceUsers(users: readonly User[]): void {
    const fallback = new User('default', this.engine)
    for (const rule of ['on', 'nopass', '~*', '+@all']) fallback.apply(rule)
    if (!this.engine.traits.aclLacksChannels) fallback.apply('&*')
    this.users = new Map([fallback, ...users].map((user) => [user.name, user]))
  }

  /** Gives each client its user's present rules, and disconnects it if the user or a subscribed channel is gone. */
  private rebindClients(): void {
    for (const client of this.engine.clients.values()) {
      const before = client.user
      const user = this.users.get(before.name)
      if (user === before) continue
      client.user = user ?? this.defaultUser
      if (user && (!client.subscriptions || mayKeep(before, user, client.subscriptions))) continue
      client.isAuthenticated = false
      if (client === this.engine.caller) client.connection?.closeAfterReply()
      else client.connection?.close()
    }
  }
}
