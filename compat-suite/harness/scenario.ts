import { setTimeout as sleep } from 'node:timers/promises'
import { Redis as RealRedis, type RedisOptions } from 'ioredis'
import { Redis as DoubleRedis, Server, type ServerOptions } from '../../lib'
import { splitWords } from '../../lib/protocol/quoting'
import { type Frame, parseFrames } from './frames'
import { exact, type Relaxation, splitRelaxation } from './relaxations'

export interface Observation {
  label: string
  value: unknown
  relaxation: Relaxation
}

/** A command as in redis-cli, with quotes and `\xNN`, or as a list of arguments. */
export type Line = string | (string | number | Buffer)[]

/** Makes a client of one of the two servers. */
export type Connect = (options: RedisOptions) => RealRedis

export const connectToReference =
  (url: string): Connect =>
  (options) =>
    new RealRedis(url, options)

export function connectToNewDouble(options?: ServerOptions): Connect {
  const server = new Server(options)
  return (given) => new DoubleRedis({ ...given, server })
}

/** What JSON keeps of a JavaScript value, with buffers, errors and the like made visible. */
function toJson(value: unknown): unknown {
  if (value === undefined || typeof value === 'bigint') return { [typeof value]: String(value) }
  if (typeof value === 'number' && !Number.isFinite(value)) return { number: String(value) }
  if (typeof value !== 'object' || value === null) return value
  if (Buffer.isBuffer(value)) return { buffer: value.toString('latin1') }
  if (Array.isArray(value)) return Array.from(value, toJson)
  if ('stack' in value && 'message' in value) return { error: (value as Error).name, message: value.message }
  if (Symbol.iterator in value) return toJson([...(value as Iterable<unknown>)])
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toJson(item)]))
}

function toArguments(line: Line): Buffer[] {
  if (typeof line !== 'string') return line.map((part) => (Buffer.isBuffer(part) ? part : Buffer.from(String(part))))
  const words = splitWords(Buffer.from(line).toString('latin1'))
  if (!words) throw new Error(`Unbalanced quotes in: ${line}`)
  return words.map((word) => Buffer.from(word, 'latin1'))
}

/** The commands of a script that has one a line. */
export const splitLines = (script: string): string[] =>
  script
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '')

const labelOf = (line: Line) => (typeof line === 'string' ? line : line.join(' ')).slice(0, 200)

/** One ioredis client, with a tap on its socket, so that replies are compared as RESP and not only as values. */
export class Session {
  private frames: Frame[] = []
  private partial = ''

  constructor(
    private readonly scenario: Scenario,
    readonly redis: RealRedis,
  ) {
    const tap = () =>
      redis.stream.on('data', (chunk: Buffer) => {
        const { frames, rest } = parseFrames(this.partial + chunk.toString('latin1'))
        for (const frame of frames) this.frames.push(frame)
        this.partial = rest
      })
    tap()
    redis.on('ready', tap)
  }

  /** Sends a command without observing it, and returns ioredis's reply, or its error. */
  async quietly(line: Line): Promise<unknown> {
    const reply = await this.call(line)
    this.frames = []
    return reply
  }

  /**
   * Sends a command and observes all that arrived since the last one: its reply, and any pushes before it.
   * Returns ioredis's reply, or its error. `label` stands in for a line that differs from run to run.
   */
  async send(line: Line, relaxation?: Relaxation, label = labelOf(line)): Promise<unknown> {
    const [named, command] = typeof line === 'string' ? splitRelaxation(line) : [exact, line]
    const observation = this.scenario.observe(label, relaxation ?? named)
    const reply = await this.call(command)
    const { frames } = this
    this.frames = []
    observation.value = frames.length === 1 ? frames[0] : { frames, ...(frames.length ? {} : { got: toJson(reply) }) }
    return reply
  }

  /** Sends each line of `script` in turn. A line may start with a relaxation, as in `~unordered KEYS *`. */
  async run(script: string): Promise<void> {
    for (const line of splitLines(script)) await this.send(line)
  }

  /** Sends a command that will block, and returns once the server has it. Await `reply` for the answer. */
  async block(line: Line, relaxation?: Relaxation): Promise<{ reply: Promise<unknown> }> {
    const probe = this.scenario.main
    if (probe === this) throw new Error('Block on a second session: await t.session()')
    const blockedClients = async () => /blocked_clients:(\d+)/.exec(String(await probe.quietly('INFO clients')))![1]
    const before = await blockedClients()
    const reply = this.send(line, relaxation)
    await this.scenario.until(async () => (await blockedClients()) !== before)
    return { reply }
  }

  /** Observes the messages that have been pushed to this client. A PING makes sure that all have arrived. */
  async pushes(relaxation: Relaxation = exact): Promise<void> {
    const observation = this.scenario.observe('pushes', relaxation)
    await this.call('PING')
    observation.value = this.frames.slice(0, -1)
    this.frames = []
  }

  private call(line: Line): Promise<unknown> {
    const [name, ...args] = toArguments(line)
    // ioredis recognises the commands that change its own state by their lower-case names.
    const known = /^([ps]?(un)?subscribe|select|quit)$/i.test(name.toString())
    return this.redis.call(known ? name.toString().toLowerCase() : name.toString(), ...args).catch((error) => error)
  }
}

/** What a case gets: clients of one server, and the means to note what it sees. */
export class Scenario {
  readonly observations: Observation[] = []
  main!: Session
  private readonly clients: RealRedis[] = []

  private constructor(private readonly connect: Connect) {}

  /** Runs `body` against one server and returns what it observed. */
  static async play(connect: Connect, body: (t: Scenario) => Promise<unknown>): Promise<Observation[]> {
    const scenario = new Scenario(connect)
    try {
      scenario.main = await scenario.session()
      await body(scenario)
      return scenario.observations
    } finally {
      for (const client of scenario.clients) if (client.status !== 'end') client.disconnect()
    }
  }

  /** The main session's ioredis client. */
  get redis(): RealRedis {
    return this.main.redis
  }

  send(...args: Parameters<Session['send']>): Promise<unknown> {
    return this.main.send(...args)
  }

  run(script: string): Promise<void> {
    return this.main.run(script)
  }

  /** A further ioredis client, not yet connected. It is closed when the case ends. */
  client(options: RedisOptions = {}): RealRedis {
    const client = this.connect(options)
    this.clients.push(client)
    return client
  }

  /** A further session, connected. */
  async session(options: RedisOptions = {}): Promise<Session> {
    const client = this.client({ ...options, lazyConnect: true })
    await client.connect()
    return new Session(this, client)
  }

  /** A session that receives every keyspace event. Call its `pushes()` to observe them. */
  async keyspaceEvents(): Promise<Session> {
    const listener = await this.session()
    // An older server lacks a class or two, and then refuses the whole setting.
    for (const classes of ['EAnm', 'EAm', 'EA']) {
      if ((await listener.quietly(`CONFIG SET notify-keyspace-events ${classes}`)) === 'OK') break
    }
    await listener.quietly('PSUBSCRIBE __keyevent@*')
    return listener
  }

  /** Observes a JavaScript value, or what a promise resolves or rejects with. */
  async see(label: string, value: unknown, relaxation: Relaxation = exact): Promise<void> {
    const observation = this.observe(label, relaxation)
    observation.value = toJson(await Promise.resolve(value).catch((error) => ({ rejected: error })))
  }

  sleep(milliseconds: number): Promise<void> {
    return sleep(milliseconds)
  }

  async until(condition: () => unknown, timeout = 5000): Promise<void> {
    for (const deadline = Date.now() + timeout; !(await condition()); await sleep(2)) {
      if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`)
    }
  }

  /** Takes the next place in the list, so that the order is that of the calls and not of the replies. */
  observe(label: string, relaxation: Relaxation): Observation {
    const observation = { label, relaxation, value: 'no answer' as unknown }
    this.observations.push(observation)
    return observation
  }
}
