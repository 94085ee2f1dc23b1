// How the preload and a link get into a new process or thread, and how it takes them out again.
import threads, { type Worker, type WorkerOptions } from 'node:worker_threads'
import type { Link } from './link'

/** A link, and the path of the preload that reads it. */
export interface Handover {
  readonly preload: string
  readonly link: Link
}

export type Variables = Record<string, string | undefined>

const VARIABLE = 'IOREDIS_DOUBLE_PARENT'
const INVALID_FLAGS = 'ERR_WORKER_INVALID_EXEC_ARGV'

/** Inside the quotes of NODE_OPTIONS, a backslash escapes the next character. */
const flagFor = (preload: string): string => `--require "${preload.replace(/["\\]/g, '\\$&')}"`

function nodeOptionsKey(variables: Variables): string {
  const inAnyCase = process.platform === 'win32' && Object.keys(variables).find((key) => /^node_options$/i.test(key))
  return inAnyCase || 'NODE_OPTIONS'
}

/** A copy of the environment of a new process, with the handover in it. */
export function environmentWith({ preload, link }: Handover, given: Variables): Variables {
  const variables: Variables = {}
  // Node passes on inherited properties too.
  for (const name in given) variables[name] = given[name]
  const key = nodeOptionsKey(variables)
  const flags = [flagFor(preload), ...(variables[key] === undefined ? [] : [variables[key]])]
  // Another preload may make a client, so ours goes first. But it cannot be read before Yarn's has run.
  if (process.versions.pnp) flags.reverse()
  return { ...variables, [key]: flags.join(' '), [VARIABLE]: JSON.stringify(link) }
}

/** The flags that a thread would inherit, less those that Node's error says cannot be given to one, and their values. */
function withoutInvalid(flags: readonly string[], { message }: Error): string[] {
  const invalid = message.slice(message.indexOf(': ') + 2).split(', ')
  const isValueOfInvalid = (flag: string, i: number): boolean => !flag.startsWith('-') && invalid.includes(flags[i - 1])
  return flags.filter((flag, i) => !invalid.includes(flag) && !isValueOfInvalid(flag, i))
}

/** Starts a thread with the handover. `inherited` are the flags of the thread that starts it. */
export function startThreadWith(
  handover: Handover,
  options: WorkerOptions,
  inherited: readonly string[],
  start: (options: WorkerOptions) => Worker,
): Worker {
  threads.setEnvironmentData(VARIABLE, JSON.stringify(handover.link))
  try {
    return start({ ...options, execArgv: ['--require', handover.preload, ...(options.execArgv ?? inherited)] })
  } catch (error) {
    if (options.execArgv || (error as NodeJS.ErrnoException).code !== INVALID_FLAGS) throw error
    const valid = withoutInvalid(inherited, error as Error)
    if (valid.length === inherited.length) throw error
    return startThreadWith(handover, options, valid, start)
  } finally {
    threads.setEnvironmentData(VARIABLE, undefined as never)
  }
}

function takeFromEnvironment(preload: string): string | undefined {
  const { env } = process
  const text = env[VARIABLE]
  delete env[VARIABLE]
  const flag = flagFor(preload)
  const given = env.NODE_OPTIONS
  if (given === flag) delete env.NODE_OPTIONS
  else if (given) env.NODE_OPTIONS = given.replace(given.includes(`${flag} `) ? `${flag} ` : ` ${flag}`, '')
  return text
}

function takeFromThread(preload: string): string | undefined {
  const text = threads.getEnvironmentData(VARIABLE) as string | undefined
  threads.setEnvironmentData(VARIABLE, undefined as never)
  if (process.execArgv[1] === preload) process.execArgv.splice(0, 2)
  return text
}

/** The link that this process or thread was given. It leaves the environment and the flags as they would have been. */
export function takeLink(preload: string): Link | undefined {
  const text = threads.isMainThread ? takeFromEnvironment(preload) : takeFromThread(preload)
  return text === undefined ? undefined : (JSON.parse(text) as Link)
}
