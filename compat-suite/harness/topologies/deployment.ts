import { setTimeout as sleep } from 'node:timers/promises'
import * as ioredis from 'ioredis'
import { startRedisProcess } from '../reference'
import { checkRelease } from '../version'

export const HOST = '127.0.0.1'

export interface Node {
  port: number
  /** Whatever else differs from run to run, such as its id. */
  [fact: string]: string | number
}

export interface SlotMove {
  moveKeys(...keys: string[]): unknown
  finish(): unknown
}

/** Several servers, all real or all doubles, under the names by which cases know them. */
export interface Deployment {
  nodes: Record<string, Node>
  library: Pick<typeof ioredis, 'Redis' | 'Cluster'>
  /** Leaves the replica without its primary for the rest of the case. */
  cutLink?(): unknown
  moveSlot?(slot: number, from: string, to: string): SlotMove | Promise<SlotMove>
  /** Runs after each case: real servers go back to their first state, and doubles are let go. */
  cleanUp(): unknown
}

export interface Topology {
  real(processes: Processes): Promise<Deployment>
  double(): Deployment | Promise<Deployment>
}

export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 10_000; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`)
  }
}

export const field = (text: unknown, name: string) => new RegExp(`^${name}:(\\S*)`, 'm').exec(String(text))?.[1] ?? ''

let lastPort = 20_000

/** For a double's address, which no socket has. It is above every slot number, so neither is taken for the other. */
export const unusedPort = () => ++lastPort

export interface Process {
  port: number
  ask(line: string): Promise<string>
}

/** The real servers of one test file. */
export class Processes {
  private readonly stops: (() => unknown)[] = []

  async start(flags: string, configFile?: string): Promise<Process> {
    const { port, stop } = await startRedisProcess(flags.split(' '), configFile)
    const admin = new ioredis.Redis(port, HOST, { retryStrategy: () => 5 })
    this.stops.push(() => admin.disconnect(), stop)
    const ask = async (line: string) => String(await admin.call(...(line.split(' ') as [string])))
    checkRelease(await ask('INFO server'))
    return { port, ask }
  }

  async stop(): Promise<void> {
    await Promise.all(this.stops.map((stop) => stop()))
  }
}

export const FAST_SYNC = '--repl-diskless-sync-delay 0 --hz 100'

/** Empties a primary, and waits until its replica has followed. */
export async function emptyAndSync(primary: Process): Promise<void> {
  await until(async () => (await primary.ask('INFO replication')).includes('state=online'))
  await primary.ask('FLUSHALL')
  await until(async () => (await primary.ask('WAIT 1 100')) === '1')
}
