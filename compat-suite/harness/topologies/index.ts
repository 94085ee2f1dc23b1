// Cases on several servers. Ports and ids are recorded under stable names, such as `<replica.port>`.
import { once } from 'node:events'
import type { Cluster, ClusterOptions } from 'ioredis'
import { defineCase, usesRedis } from '../case-file'
import { type Relaxation, rewrite } from '../relaxations'
import { type Observation, Scenario, type Session, splitLines } from '../scenario'
import { type Deployment, HOST, Processes, type Topology } from './deployment'

export * from '../relaxations'
export { field, HOST, until } from './deployment'

/** What a case gets: a scenario whose commands each go to a named server. */
export class Stage {
  private readonly sessions = new Map<string, Session>()
  private readonly clusters: Cluster[] = []
  private readonly facts: Map<string, string>

  private constructor(
    readonly t: Scenario,
    readonly deployment: Deployment,
  ) {
    this.facts = new Map(
      Object.entries(deployment.nodes).flatMap(([name, node]) =>
        Object.entries(node).map(([fact, value]) => [`<${name}.${fact}>`, String(value)] as const),
      ),
    )
  }

  static async play(deployment: Deployment, body: (stage: Stage) => Promise<unknown>): Promise<Observation[]> {
    const [{ port }] = Object.values(deployment.nodes)
    let stage: Stage | undefined
    try {
      const observations = await Scenario.play(
        (options) => new deployment.library.Redis({ host: HOST, port, ...options }),
        (t) => body((stage = new Stage(t, deployment))),
      )
      return observations.map((each) => ({ ...each, value: stage!.withNames(each.value) }))
    } finally {
      for (const cluster of stage?.clusters ?? []) cluster.disconnect()
      await deployment.cleanUp()
    }
  }

  /** The session of a name: `primary`, or `primary/listener` for a further one on that server. */
  async on(name: string): Promise<Session> {
    const { port } = this.deployment.nodes[name.split('/')[0]]
    if (!this.sessions.has(name)) this.sessions.set(name, await this.t.session({ port }))
    return this.sessions.get(name)!
  }

  /** Sends a line, in which a name such as `<replica.port>` stands for its value. */
  async send(name: string, line: string, relaxation?: Relaxation): Promise<unknown> {
    const filled = line.replace(/<\w+\.\w+>/g, (fact) => this.facts.get(fact)!)
    return (await this.on(name)).send(filled, relaxation, `${line} @${name}`)
  }

  async ask(name: string, line: string): Promise<string> {
    return String(await (await this.on(name)).quietly(line))
  }

  /** Sends each line in turn. A line such as `@replica` says where the following ones go. */
  async run(script: string): Promise<void> {
    let name = ''
    for (const line of splitLines(script)) {
      if (line.startsWith('@')) name = line.slice(1)
      else await this.send(name, line)
    }
  }

  /** Sends lines past ioredis, for replies that it cannot take. The result tells all that has arrived so far. */
  async raw(name: string, ...scripts: string[]): Promise<() => string> {
    const { stream } = (await this.on(name)).redis
    let received = ''
    stream.removeAllListeners('data').on('data', (chunk: Buffer) => (received += chunk.toString('latin1')))
    stream.write(
      scripts
        .flatMap(splitLines)
        .map((line) => `${line}\r\n`)
        .join(''),
    )
    return () => received
  }

  /** ioredis's Cluster client, ready. It is closed when the case ends. */
  async cluster(options: ClusterOptions = {}): Promise<Cluster> {
    const [{ port }] = Object.values(this.deployment.nodes)
    const cluster = new this.deployment.library.Cluster([{ host: HOST, port }], options)
    this.clusters.push(cluster)
    await once(cluster, 'ready')
    return cluster
  }

  private withNames(value: unknown): unknown {
    const names = new Map([...this.facts].map(([name, fact]) => [fact, name]))
    return rewrite(value, (leaf) =>
      typeof leaf === 'string' ? leaf.replace(/\b[0-9a-f]{4,40}\b/g, (word) => names.get(word) ?? word) : leaf,
    )
  }
}

/** Starts the real servers once for the file, and returns the function that adds a case. */
export function compatOn(topology: Topology) {
  const processes = new Processes()
  let real: Deployment

  beforeAll(async () => {
    if (usesRedis) real = await topology.real(processes)
  }, 120_000)

  afterAll(() => processes.stop())

  return (name: string, scenario: string | ((stage: Stage) => Promise<unknown>)): void => {
    const body = typeof scenario === 'string' ? (stage: Stage) => stage.run(scenario) : scenario
    defineCase(
      name,
      () => Stage.play(real, body),
      async () => Stage.play(await topology.double(), body),
    )
  }
}
