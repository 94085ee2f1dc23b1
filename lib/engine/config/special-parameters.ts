// The parameters that have a syntax of their own.
import { realpathSync, statSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { toBytes } from '../../protocol/bytes'
import { INT64_MAX, parseDouble } from '../../structures/numbers'
import { formatEventClasses, parseEventClasses } from './event-classes'
import { checked, InvalidValue, oneOf, type Parameter, parseBytes, text, wordsOf, yesOrNo } from './parameter'

/** NaN, which fails every range check, unless the word is a whole number. A huge one is capped, so it prints in full. */
const wholeNumber = (word: string): number =>
  /^(\s*[+-]?\d+)?$/.test(word) ? Math.min(Number(word), Number.MAX_SAFE_INTEGER) : NaN

/** `accepted` has the letters that a version knows, besides `A`. */
export const eventClassesOf = (accepted: string): Parameter<number> => ({
  initial: 0,
  format: (classes) => formatEventClasses(classes, accepted),
  parse(letters) {
    const classes = parseEventClasses(letters, accepted)
    if (classes === undefined) throw new InvalidValue("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.")
    return classes
  },
})

export const eventClasses = eventClassesOf('g$lshzxetdnKEm')

export const percentiles: Parameter<readonly number[]> = {
  initial: [50, 99, 99.9],
  format: (values) => values.map((value) => Number(value.toFixed(6))).join(' '),
  parse: (text) =>
    wordsOf(text).map((word) => {
      const value = parseDouble(word)
      if (value === undefined) throw new InvalidValue('Invalid latency-tracking-info-percentiles parameters')
      if (value < 0 || value > 100) {
        throw new InvalidValue('latency-tracking-info-percentiles parameters should sit between [0.0,100.0]')
      }
      return value
    }),
}

export type SavePoint = readonly [seconds: number, changes: number]

export const savePoints: Parameter<readonly SavePoint[]> = {
  initial: [],
  format: (points) => points.flat().join(' '),
  parse(text) {
    const numbers = wordsOf(text).map(wholeNumber)
    const points: SavePoint[] = []
    for (let i = 0; i < numbers.length; i += 2) {
      if (!(numbers[i] >= 1 && numbers[i + 1] >= 0)) throw new InvalidValue('Invalid save parameters')
      points.push([numbers[i], numbers[i + 1]])
    }
    return points
  },
}

/** In bytes; 0 is no limit. */
export interface OutputLimit {
  readonly hard: number
  readonly soft: number
  readonly softSeconds: number
}

export type OutputLimits = Readonly<Record<'normal' | 'slave' | 'pubsub', OutputLimit>>

export const outputLimits: Parameter<OutputLimits> = {
  initial: {
    normal: { hard: 0, soft: 0, softSeconds: 0 },
    slave: { hard: 256 * 2 ** 20, soft: 64 * 2 ** 20, softSeconds: 60 },
    pubsub: { hard: 32 * 2 ** 20, soft: 8 * 2 ** 20, softSeconds: 60 },
  },
  format: (limits) =>
    Object.entries(limits)
      .map(([name, { hard, soft, softSeconds }]) => `${name} ${hard} ${soft} ${softSeconds}`)
      .join(' '),
  parse(text, current) {
    const words = wordsOf(text.toLowerCase())
    if (words.length % 4 !== 0) throw new InvalidValue('Wrong number of arguments in buffer limit configuration.')
    const limits = { ...current }
    for (let i = 0; i < words.length; i += 4) {
      const name = words[i] === 'replica' ? 'slave' : words[i]
      if (name !== 'normal' && name !== 'slave' && name !== 'pubsub') {
        throw new InvalidValue('Invalid client class specified in buffer limit configuration.')
      }
      const [hard, soft] = [parseBytes(words[i + 1]), parseBytes(words[i + 2])]
      const softSeconds = wholeNumber(words[i + 3])
      if (hard === undefined || soft === undefined || !(softSeconds >= 0)) {
        throw new InvalidValue('Error in hard, soft or soft_seconds setting in buffer limit configuration.')
      }
      limits[name] = { hard: Number(hard), soft: Number(soft), softSeconds }
    }
    return limits
  },
}

/** Bytes or, if negative, a percentage of `maxmemory`. */
export const bytesOrPercent: Parameter<number> = {
  initial: 0,
  format: (value) => (value < 0 ? `${-value}%` : String(value)),
  exact: (text) => String(parseBytes(text)),
  parse(text) {
    const bytes = /^(0|[1-9]\d*)%$/.test(text) ? -BigInt(text.slice(0, -1)) : parseBytes(text)
    if (bytes === undefined) throw new InvalidValue('argument must be a memory or percent value')
    const value = bytes > INT64_MAX ? BigInt.asIntN(64, bytes) : bytes
    if (value < -100) throw new InvalidValue('percentage argument must be less or equal to 100')
    return Number(value)
  },
}

export const oomScores: Parameter<readonly number[]> = {
  initial: [0, 200, 800],
  format: (scores) => scores.join(' '),
  parse(text) {
    const scores = wordsOf(text).map(wholeNumber)
    if (scores.length !== 3) throw new InvalidValue('wrong number of arguments')
    if (scores.every((score) => Math.abs(score) <= 2000)) return scores
    throw new InvalidValue('Invalid oom-score-adj-values, elements must be between -2000 and 2000.')
  },
}

export function shutdownFlagsOf<const Flag extends string>(choices: readonly Flag[]): Parameter<readonly Flag[]> {
  const flag = oneOf(choices[0], choices)
  return {
    initial: [],
    format: (flags) => flags.join(' ') || 'default',
    parse(text) {
      const given: string[] = text.split(' ').map((word) => flag.parse(word, flag.initial))
      if (given.includes('save') && given.includes('nosave')) {
        throw new InvalidValue("shutdown options SAVE and NOSAVE can't be used simultaneously")
      }
      return choices.filter((each) => each !== 'default' && given.includes(each))
    },
  }
}

export const shutdownFlags = shutdownFlagsOf(['default', 'save', 'nosave', 'now', 'force'])

export const bindAddresses: Parameter<readonly string[]> = {
  initial: ['127.0.0.1'],
  format: (addresses) => addresses.join(' '),
  parse(text) {
    const addresses = wordsOf(text)
    if (addresses.length > 16) throw new InvalidValue('Too many bind addresses specified.')
    return addresses
  },
}

export const masterAddress: Parameter<{ readonly host: string; readonly port: number } | undefined> = {
  initial: undefined,
  format: (address) => (address ? `${address.host} ${address.port}` : ''),
  parse(text) {
    if (/^(no one)?$/i.test(text)) return undefined
    const words = wordsOf(text)
    if (words.length !== 2) throw new InvalidValue('wrong number of arguments')
    const port = wholeNumber(words[1])
    if (!(port >= 0 && port <= 65535)) throw new InvalidValue('Invalid master port')
    return { host: words[0], port }
  },
}

export const permissions: Parameter<number> = {
  initial: 0,
  format: (mode) => mode.toString(8),
  parse(text) {
    if (!/^[0-7]+$/.test(text)) throw new InvalidValue("argument couldn't be parsed as an octal number")
    const mode = parseInt(text, 8)
    if (mode > 0o777) throw new InvalidValue('argument must be between 0 and 777 inclusive')
    return mode
  },
}

const PATH_ERRORS: Record<string, string> = {
  EACCES: 'Permission denied',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  ENOTDIR: 'Not a directory',
}

/** An absolute path, as text for `node:fs`. Redis changes its working directory; we leave the process's alone. */
export const directory: Parameter<string> = {
  // Empty until it is given, which is what lets a server use files.
  initial: '',
  format: (path) => toBytes(path || process.cwd()),
  parse(bytes, current) {
    const given = Buffer.from(bytes, 'latin1').toString()
    try {
      const path = given === '' || isAbsolute(given) ? given : join(current || '.', given)
      if (statSync(path).isDirectory()) return realpathSync(path)
    } catch (thrown) {
      throw new InvalidValue(PATH_ERRORS[(thrown as { code: string }).code] ?? 'No such file or directory')
    }
    throw new InvalidValue(PATH_ERRORS.ENOTDIR)
  },
}

/** The name of something directly inside `dir`. */
export const baseName = (name: string, kind: 'filename' | 'dirname', initial: string): Parameter<string> =>
  checked(text(initial), (value) => {
    if (value === '' && name !== 'dbfilename') return `${name} can't be empty`
    return /[/\\]/.test(value) && `${name} can't be a path, just a ${kind}`
  })

export const hostname = checked(text(), (name) => {
  if (name.length >= 256) return 'Hostnames must be less than 256 characters'
  return /[^a-z\d.-]/i.test(name) && 'Hostnames may only contain alphanumeric characters, hyphens or dots'
})

const TITLE_PARTS = /\{\{|\{(title|listen-addr|server-mode|config-file|port|tls-port|unixsocket)\}/g

export const titleTemplate = checked(
  text('{title} {listen-addr} {server-mode}'),
  (template) =>
    (/^ *$/.test(template) || template.replace(TITLE_PARTS, '').includes('{')) &&
    'template format is invalid or contains unknown variables',
)

/** Only the locales that compare bytes, since that is how we collate. */
export const locale = checked(text(), (name) => !/^(|C|POSIX|C\.(UTF-8|utf8))$/.test(name) && 'Invalid locale name')

export const activeDefrag = checked(
  yesOrNo(false),
  (isOn) =>
    isOn &&
    'Active defragmentation cannot be enabled: it requires a Redis server compiled with a modified Jemalloc like the one shipped by default with the Redis source distribution',
)
