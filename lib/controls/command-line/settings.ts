import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { Config, PARAMETER_NAMES } from '../../engine/config/config'
import { InvalidValue } from '../../engine/config/parameter'
import type { ParameterName } from '../../engine/config/parameters'
import { toBytes, toText } from '../../protocol/bytes'
import { matchesGlob } from '../../structures/glob'
import { BadDirective, type Directive, parseDirectives } from './directives'
import { hasEffect } from './effective'
import { readText } from './text-file'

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
/** Redis accepts these, and ignores them. */
const RETIRED = ['list-max-ziplist-entries', 'list-max-ziplist-value', 'lua-replicate-commands', 'io-threads-do-reads']
/** A server that ignored one of these would not be the one that was asked for. */
const REFUSED = new Map([
  [
    'rename-command',
    'ioredis-double cannot rename commands. To forbid one, use a rule such as "user default ... -flushall".',
  ],
  ['sentinel', "ioredis-double does not read Sentinel's configuration. Use --sentinel NAME."],
])

/** Gathers directives, in order, into what a development server starts with. Its methods throw BadDirective. */
export class Settings {
  readonly users: Directive[] = []
  /** The directives that were given and have no effect. */
  readonly ignored = new Set<string>()
  private readonly config = new Config([['save', DEFAULT_SAVE_POINTS]])
  private readonly places = new Map<ParameterName, string>()
  private readonly filesBeingRead: string[] = []
  /** A missing `dir` counts only if no later one replaces it, so a file from another machine works with `--dir`. */
  private badDirectory: BadDirective | undefined = undefined

  constructor(workingDirectory = '.') {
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
      if (REFUSED.has(name)) throw new BadDirective(place, REFUSED.get(name)!)
      if (name === 'include') this.include(directive)
      else if (name === 'user') this.users.push(directive)
      else if (name === 'loadmodule' || RETIRED.includes(name)) this.ignored.add(name)
      else this.set(directive)
    }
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

  private set({ name: given, words, place }: Directive): void {
    const name = PARAMETER_NAMES.get(given)
    if (!name) {
      const hint = /[^ -~]/.test(given) ? '. It holds a character that is not ASCII, such as a no-break space.' : ''
      throw new BadDirective(place, `unknown directive${hint || ` '${given.slice(0, 60)}'`}`)
    }
    if (words.length === 0 || (words.length > 1 && !SEVERAL_WORDS.includes(name))) {
      const hint = words.some((word) => word.startsWith('#')) ? '. A comment needs a line of its own.' : ''
      throw new BadDirective(place, `wrong number of arguments for ${given}${hint}`)
    }
    let text = words.join(' ')
    // The first `save` replaces the default points, and later ones add to it.
    if (name === 'save' && text !== '' && this.places.has(name))
      text = `${this.config.format(name)} ${text}`.trimStart()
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
  private include({ words, place }: Directive): void {
    if (words.length !== 1) throw new BadDirective(place, 'wrong number of arguments for include')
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
