// Learns a server's parameters from its answers.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { Redis } from 'ioredis'

const NONSENSE = '?x'
/** Setting these acts on the machine or on the connection, or their value is this run's own. */
const LEFT_ALONE = /^(bind|port|tls-port|dir|unixsocket|requirepass|rdma-bind|rdma-port)$/

/** A scratch server, which listens on a Unix socket only. */
export class Probed {
  static async start(program) {
    const folder = mkdtempSync(join(tmpdir(), 'parameters-'))
    const path = join(folder, 'socket')
    const child = spawn(program, ['--port', '0', '--unixsocket', path, '--save', ''], { cwd: folder, stdio: 'ignore' })
    await once(child, 'spawn')
    while (!existsSync(path)) {
      if (child.exitCode !== null) throw new Error(`${program} did not start`)
      await setTimeout(20)
    }
    return Object.assign(new Probed(), { program, folder, child, redis: new Redis({ path, replyMapping: 'resp3' }) })
  }

  async stop() {
    this.redis.disconnect()
    this.child.kill()
    await once(this.child, 'exit')
    rmSync(this.folder, { recursive: true })
  }

  get(pattern) {
    return this.redis.call('CONFIG', 'GET', pattern)
  }

  /** The reason, or nothing if the value was accepted. */
  set(name, value) {
    return this.redis.call('CONFIG', 'SET', name, value).then(
      () => '',
      ({ message }) => message.replace(/^.*? - /, ''),
    )
  }

  /** The last words of a server that is started with this setting and has nowhere to listen. */
  startWith(name, value) {
    const { stdout, stderr } = spawnSync(this.program, ['--port', '0', `--${name}`, value], { cwd: this.folder })
    return `${stdout}${stderr}`.trim().split('\n').at(-1)
  }

  isDirective(name, value) {
    const words = name === 'replicaof' ? ['no', 'one'] : [value]
    const { stderr } = spawnSync(this.program, ['--port', '0', `--${name}`, ...words], { cwd: this.folder })
    return !/Bad directive|Unresolved Configuration/.test(stderr)
  }

  /** An immutable parameter's kind is asked only if it `isNew`, since each question starts a server. */
  async describe(name, initial, isNew) {
    if (LEFT_ALONE.test(name) && !isNew) return {}
    const refusal = await this.set(name, initial)
    const immutable = /immutable|Unsupported CONFIG/.test(refusal)
    if (refusal.includes('protected')) return { initial, immutable, protected: true }
    if (immutable && !isNew) return { initial, immutable }
    const ask = async (value) => (immutable ? this.startWith(name, value) : this.set(name, value))
    const kind = await kindOf(ask)
    await this.set(name, initial)
    return { initial, immutable, kind }
  }

  /** The other names whose value follows this one's. */
  async aliasesOf(name, { initial, immutable, kind }) {
    if (immutable || LEFT_ALONE.test(name)) return []
    const before = await this.get('*')
    await this.set(name, kind?.[0] === 'integer' ? String(Number(initial) + 1) : NONSENSE)
    const after = await this.get('*')
    await this.set(name, initial)
    return Object.keys(after).filter((each) => each !== name && after[each] !== before[each])
  }
}

/** Nothing for text, and for a parameter with a syntax of its own. */
async function kindOf(ask) {
  const reason = await ask(NONSENSE)
  const choices = /one of the following: (.*)/.exec(reason)?.[1]
  if (choices) return ['oneOf', ...choices.split(', ')]
  if (reason.includes("'yes' or 'no'")) return ['yesOrNo']
  const ipVersion = /^Invalid (IPv[46]) address/.exec(reason)?.[1]
  if (ipVersion) return [ipVersion]
  const [kind, outside] = reason.includes('into an integer')
    ? ['integer', ['-9223372036854775808', '9223372036854775807']]
    : ['memory', reason.includes('a memory value') ? ['9223372036854775808', '0'] : []]
  for (const value of outside) {
    const range = /between (\S+) and (\S+) inclusive/.exec(await ask(value))
    if (range) return [kind, range[1], range[2]]
  }
  return outside.length > 0 ? [kind] : undefined
}
