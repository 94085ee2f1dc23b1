import { toBytes, toText } from '../protocol/bytes'
import { splitWords } from '../protocol/quoting'
import { BadDirective, type Directive } from './directives'

/** The flags that are not Redis's parameters, with the numbers of words that each can take. */
const OWN_FLAGS = {
  help: [0],
  version: [0, 1],
  modules: [1],
  monitor: [0],
  load: [1],
  cluster: [0, 1],
  sentinel: [1],
  replicas: [1],
}
const SHORT_FLAGS = new Map([
  ['-h', '--help'],
  ['-v', '--version'],
])

export type OwnFlag = keyof typeof OWN_FLAGS

export interface Invocation {
  readonly configFile: string | undefined
  readonly readsStdin: boolean
  /** They apply after those of the file and of standard input. */
  readonly directives: readonly Directive[]
  /** The words of each that was given, from all of its uses, as text. */
  readonly own: ReadonlyMap<OwnFlag, readonly string[]>
}

const isOwn = (name: string): name is OwnFlag => Object.hasOwn(OWN_FLAGS, name)

/** Reads `--name`, `--name=word`, or `--name words` given as one argument. */
function startFlag(arg: string): Directive & { words: string[] } {
  const [, name, separator, rest] = /^--([^= ]*)(.?)(.*)$/s.exec(toBytes(arg))!
  const place = `--${toText(name)}`
  const words = separator === '=' ? [rest] : splitWords(rest)
  if (!words) throw new BadDirective(place, 'unbalanced quotes')
  return { name: name.toLowerCase(), words, place }
}

/** As in redis-server, the word after a parameter's name is its value even if it starts with `--`. */
function awaitsValue({ name, words }: Directive): boolean {
  return words.length === 0 && name !== 'save' && !isOwn(name)
}

/** One argument of `--user` may hold several rules, unless it is a password, which keeps its spaces. */
const rulesIn = (word: string): string[] => (/^[<>]/.test(word) ? [word] : word.split(' '))

export function parseFlags(args: readonly string[]): Invocation {
  const flags: ReturnType<typeof startFlag>[] = []
  let configFile: string | undefined
  let readsStdin = false
  for (const [index, given] of args.entries()) {
    const current = flags.at(-1)
    const arg = SHORT_FLAGS.get(given) ?? given
    if (current && awaitsValue(current)) current.words.push(toBytes(given))
    else if (arg === '-' && (!current || index === args.length - 1)) readsStdin = true
    else if (arg.startsWith('--')) flags.push(startFlag(arg))
    else if (current) current.words.push(toBytes(arg))
    else if (index === 0 && !arg.startsWith('-')) configFile = arg
    else throw new Error(`Unexpected argument '${arg}'. Flags look like --port 6380; see --help.`)
  }

  const own = new Map<OwnFlag, string[]>()
  for (const { name, words, place } of flags) {
    if (name === 'save' && words.length === 0) words.push('')
    if (name === 'version' && own.get(name)?.length) own.delete(name)
    if (name === 'user') words.push(...words.splice(0).flatMap(rulesIn))
    if (!isOwn(name)) continue
    if (!OWN_FLAGS[name].includes(words.length)) {
      throw new BadDirective(
        place,
        `takes ${OWN_FLAGS[name].map((count) => count || 'no').join(' or ')} value. A configuration file goes before all flags.`,
      )
    }
    own.set(name, [...(own.get(name) ?? []), ...words.map(toText)])
  }
  return { configFile, readsStdin, own, directives: flags.filter(({ name }) => !isOwn(name)) }
}
