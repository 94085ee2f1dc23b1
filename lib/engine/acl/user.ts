import { createHash } from 'node:crypto'
import { splitWords } from '../../protocol/quoting'
import type { CommandTable } from '../commands/command'
import type { Config } from '../config/config'
import type { Traits } from '../traits'
import { foldCase, InvalidRule } from './rule-syntax'
import { Selector } from './selector'

const hashOf = (password: string): string => createHash('sha256').update(password, 'latin1').digest('hex')

function checkHash(hash: string): string {
  if (/^[0-9a-f]{64}$/.test(hash)) return hash
  throw new InvalidRule(
    'The password hash must be exactly 64 characters and contain only lowercase hexadecimal characters',
  )
}

export interface UserHost {
  readonly traits: Traits
  readonly config: Config
  readonly commands: CommandTable
}

/** A user starts switched off, with no password and no permissions. Changes are made to a copy, which then replaces it. */
export class User {
  isEnabled = false
  acceptsAnyPassword = false
  /** Absent where the user has neither flag. */
  payloadFlag: string | undefined
  passwordHashes = new Set<string>()
  /** The first holds the rules that were given outside parentheses. */
  selectors: Selector[]

  constructor(
    readonly name: string,
    private readonly engine: UserHost,
  ) {
    this.selectors = [this.newSelector()]
    this.setPayloadFlag(engine.traits.usersStartWithoutPayloadFlag ? undefined : 'sanitize-payload')
  }

  get flags(): string[] {
    return [
      this.isEnabled ? 'on' : 'off',
      ...(this.acceptsAnyPassword ? ['nopass'] : []),
      ...(this.payloadFlag ? [this.payloadFlag] : []),
    ]
  }

  accepts(password: string): boolean {
    return this.isEnabled && (this.acceptsAnyPassword || this.passwordHashes.has(hashOf(password)))
  }

  copy(): User {
    return Object.assign(new User(this.name, this.engine), this, {
      passwordHashes: new Set(this.passwordHashes),
      selectors: this.selectors.map((selector) => selector.copy()),
    })
  }

  /** Applies one rule of ACL SETUSER, or throws InvalidRule. */
  apply(rule: string): void {
    if (rule === '') return
    const word = foldCase(rule)
    const { aclLacksChannels, aclLacksSelectors } = this.engine.traits
    if (aclLacksSelectors && (word === 'clearselectors' || rule.startsWith('('))) throw new InvalidRule()
    const operand = rule.slice(1)
    if (word === 'on' || word === 'off') this.isEnabled = word === 'on'
    else if (/^(skip-)?sanitize-payload$/.test(word) && !aclLacksChannels) this.setPayloadFlag(word)
    else if (word === 'nopass' || word === 'resetpass') {
      this.acceptsAnyPassword = word === 'nopass'
      this.passwordHashes.clear()
    } else if (word === 'clearselectors') this.selectors.length = 1
    else if (word === 'reset') Object.assign(this, new User(this.name, this.engine)).setPayloadFlag('sanitize-payload')
    else if (rule.startsWith('>')) this.addPassword(hashOf(operand))
    else if (rule.startsWith('#')) this.addPassword(checkHash(operand))
    else if (rule.startsWith('<')) this.removePassword(hashOf(operand))
    else if (rule.startsWith('!')) this.removePassword(checkHash(operand))
    else if (rule.startsWith('(') && rule.endsWith(')')) this.addSelector(operand.slice(0, -1))
    else this.selectors[0].apply(rule, this.engine.commands)
  }

  /** The user's line in ACL LIST, an ACL file or redis.conf. */
  describe(): string {
    const hashes = [...this.passwordHashes].map((hash) => `#${hash}`)
    const selectors = this.selectors.map((selector, i) => (i === 0 ? selector.describe() : `(${selector.describe()})`))
    return ['user', this.name, ...this.flags, ...hashes, ...selectors].join(' ')
  }

  private newSelector(): Selector {
    const { config, traits } = this.engine
    return new Selector(traits.aclLacksChannels ?? config.values['acl-pubsub-default'] === 'allchannels', traits)
  }

  private setPayloadFlag(flag: string | undefined): void {
    const { aclLacksChannels, ignoresPayloadFlags } = this.engine.traits
    if (!aclLacksChannels && !ignoresPayloadFlags) this.payloadFlag = flag
  }

  private addSelector(rules: string): void {
    const selector = this.newSelector()
    for (const rule of splitWords(rules) ?? []) selector.apply(rule, this.engine.commands)
    this.selectors.push(selector)
  }

  private addPassword(hash: string): void {
    this.passwordHashes.add(hash)
    this.acceptsAnyPassword = false
  }

  private removePassword(hash: string): void {
    if (this.passwordHashes.delete(hash)) return
    throw new InvalidRule('The password you are trying to remove from the user does not exist')
  }
}
