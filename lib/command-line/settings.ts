import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import type { CommandTable } from '../engine/commands/command'
import { RenamedCommands } from '../engine/commands/renamed-commands'
import { Config } from '../engine/config/config'
import { InvalidValue } from '../engine/config/parameter'
import type { ParameterName } from '../engine/config/parameters'
import { readText } from '../files/text-file'
import type { Profile } from '../engine/engine'
import { redis8 } from '../profiles/redis-8'
import { toBytes, toText } from '../protocol/bytes'
import { splitWords } from '../protocol/quoting'
import { matchesGlob } from '../structures/glob'
import { BadDirective, type Directive, parseDirectives } from './directives'
import { hasEffect } from './effective'

const DEFAULT_SAVE_POINTS = '3600 1 300 100 60 10000'
const SEVERAL_WORDS: readonly ParameterName[] = [
  'bind',
  'save',
  'client-output-buffer-limit',
  'oom-score-adj-values',
  'latency-tracking-info-percentiles',
  'replicaof',
  'shutdown-on-sigint',
  'shutdown-on-sigterm',
]
/** Without a word, these are empty lists. */
const MAY_BE_BARE: readonly ParameterName[] = [
  'bind',
  'save',
  'client-output-buffer-limit',
  'latency-tracking-info-percentiles',
]
/** Redis accepts these, and ignores them. */
const RETIRED = ['list-max-ziplist-entries', 'list-max-ziplist-value', 'lua-replicate-commands', 'io-threads-do-reads']

/** Gathers directives, in order, into what a development server starts with. Its methods throw BadDirective. */
export class Settings {
  readonly users: Directive[] = []
  /** The directives that were given and have no effect. */
  readonly ignored = new Set<string>()
  private readonly config: Config
  private readonly places = new Map<ParameterName, string>()
  private readonly filesBeingRead: string[] = []
  /** A missing `dir` counts only if no later one replaces it, so a file from another machine works with `--dir`. */
  private badDirectory: BadDirective | undefined = undefined
  private renamed: RenamedCommands | undefined = undefined

  constructor(
    workingDirectory = '.',
    readonly profile: Profile = redis8,
  ) {
    this.config = new Config(profile.parameters, [['save', DEFAULT_SAVE_POINTS]])
    this.config.set([['dir', toBytes(workingDirectory)]])
  }

  addFile(path: string): void {
    this.filesBeingRead.push(resolve(path))
    this.add(parseDirectives(readText(path, path), path))
    this.filesBeingRead.pop()
  }

  add(directives: readonly Directive[]): void {
    for (const directive of directives) {
      const { name, place } = directive
      if (name === 'sentinel') {
        throw new BadDirective(place, "ioredis-double does not read Sentinel's configuration. Use --sentinel NAME.")
      }
      if (name === 'include') this.include(directive)
      else if (name === 'rename-command') this.rename(directive)
      else if (name === 'user') this.users.push(directive)
      else if (name === 'loadmodule' || this.isRetired(name)) this.ignored.add(name)
      else this.set(directive)
    }
  }

  get commands(): CommandTable {
    return this.renamed ?? this.profile.commands
  }

  /** The parameters that a directive has set. */
  get given(): ParameterName[] {
    return [...this.places.keys()]
  }

  /** The parameters for the engine, once every directive has been added. */
  parameters(isCluster = false): [name: ParameterName, text: string][] {
    if (this.badDirectory) throw this.badDirectory
    const { config, places, users } = this
    const refusal = (name: ParameterName, flag: string): BadDirective =>
      new BadDirective(places.get(name)!, `ioredis-double does not support ${name} here. Use ${flag}.`)
    if (config.values.replicaof) throw refusal('replicaof', '--replicas N')
    if (config.values['cluster-enabled'] && !isCluster) throw refusal('cluster-enabled', '--cluster')
    if (users.length > 0 && config.values.aclfile) {
      throw new BadDirective(users[0].place, 'declare users either here or in the aclfile, not in both')
    }
    return [...new Set(['dir', 'save', ...places.keys()] as const)].map((name) => [name, config.format(name)])
  }

  /** Settings under the names that this version knows, as a server is created with them. */
  spelled(settings: readonly (readonly [ParameterName, string])[]): [name: string, text: string][] {
    return settings.map(([name, text]) => [this.profile.parameters.spelling(name), text])
  }

  private isRetired(name: string): boolean {
    return RETIRED.includes(name) && !this.profile.parameters.directives.has(name)
  }

  private rename(directive: Directive): void {
    if (directive.words.length !== 2) throw wrongWordCount(directive)
    const [name, newName] = directive.words.map((word) => word.toLowerCase())
    const objection = (this.renamed ??= new RenamedCommands(this.profile.commands)).rename(name, newName)
    if (objection) throw new BadDirective(directive.place, objection)
  }

  private set(directive: Directive): void {
    const { name: given, place } = directive
    const name = this.profile.parameters.directives.get(given)
    if (!name) {
      const hint = /[^ -~]/.test(given) ? '. It holds a character that is not ASCII, such as a no-break space.' : ''
      throw new BadDirective(place, `unknown directive${hint || ` '${given.slice(0, 60)}'`}`)
    }
    const words = valueWords(name, directive)
    let text = words.join(' ')
    // The first `save` replaces the default points. Later ones add to it, except that an empty word clears it.
    const clears = words.length === 1 && text === ''
    if (name === 'save' && !clears && this.places.has(name)) text = `${this.config.format(name)} ${text}`.trim()
    try {
      this.config.set([[name, text]])
      if (name === 'dir') this.badDirectory = undefined
    } catch (thrown) {
      if (!(thrown instanceof InvalidValue)) throw thrown
      if (name !== 'dir') throw new BadDirective(place, `invalid ${given}: ${thrown.message}`)
      this.badDirectory = new BadDirective(place, `cannot use '${toText(text)}' as dir: ${thrown.message}`)
    }
    this.places.set(name, place)
    if (!hasEffect(name)) this.ignored.add(given)
  }

  /** A relative path starts from `dir` as it is so far, as in Redis. The file's name may hold wildcards. */
  private include(directive: Directive): void {
    const { words, place } = directive
    if (words.length !== 1) throw wrongWordCount(directive)
    const pattern = resolve(this.config.values.dir, toText(words[0]))
    try {
      for (const path of filesMatching(pattern)) {
        if (this.filesBeingRead.includes(path)) throw new Error(`${path} includes itself`)
        this.addFile(path)
      }
    } catch (thrown) {
      throw thrown instanceof BadDirective ? thrown : new BadDirective(place, (thrown as Error).message)
    }
  }
}

function wrongWordCount({ name, words, place }: Directive): BadDirective {
  const hint = words.some((word) => word.startsWith('#')) ? '. A comment needs a line of its own.' : ''
  return new BadDirective(place, `wrong number of arguments for ${name}${hint}`)
}

/** A list that is given as one word is split again, quotes and all. So `''`, where no shell removed the quotes, is empty. */
function valueWords(name: ParameterName, directive: Directive): readonly string[] {
  const { words, place } = directive
  const isList = SEVERAL_WORDS.includes(name)
  if (words.length === 0 ? !MAY_BE_BARE.includes(name) : words.length > 1 && !isList) throw wrongWordCount(directive)
  if (!isList || words.length !== 1 || words[0] === '') return words
  const split = splitWords(words[0])
  if (!split) throw new BadDirective(place, 'unbalanced quotes')
  return split
}

function filesMatching(pattern: string): string[] {
  const [folder, name] = [dirname(pattern), basename(pattern)]
  if (!/[*?[]/.test(name)) return [pattern]
  if (!existsSync(folder)) {
    if (/[*?[]/.test(folder)) throw new Error("only a file's name may hold wildcards, not its folder")
    return []
  }
  const isWanted = (each: string): boolean => (each[0] !== '.' || name[0] === '.') && matchesGlob(name, each)
  return readdirSync(folder)
    .filter(isWanted)
    .sort()
    .map((each) => join(folder, each))
}
