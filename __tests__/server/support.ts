import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { connect, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const CLI = join(__dirname, '../../dist/cli.js')
const folders: string[] = []
const children: ChildProcess[] = []
const sockets: Socket[] = []

afterAll(() => {
  for (const socket of sockets) socket.destroy()
  for (const child of children) child.kill('SIGKILL')
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
})

export function scratchFolder() {
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), 'double-'))))
  return folders.at(-1)!
}

export async function until(isDone: () => unknown) {
  for (const deadline = Date.now() + 20_000; !isDone();) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${isDone}`)
    await new Promise((resolve) => setTimeout(resolve, 5))
  }
}

/** Runs the built command until it is ready or has ended. `launcher` is what runs the script. */
export async function startCommand(cwd: string, args: string[], input = '', launcher = [process.execPath]) {
  const child = spawn(launcher[0], [...launcher.slice(1), CLI, ...args], { cwd })
  children.push(child)
  child.stdin.end(input)
  let hasEnded = false
  const exit = once(child, 'close').then(([code]) => ((hasEnded = true), code))
  const run = { child, exit, output: '', port: 0 }
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (run.output += chunk))
  await until(() => hasEnded || /Ready.*\n/.test(run.output))
  run.port = Number(/Ready.*?:\/\/127\.0\.0\.1:(\d+)/.exec(run.output)?.[1])
  return run
}

/** A bare socket to a loopback port or a path. */
export function dial(to: number | string) {
  const socket = typeof to === 'number' ? connect(to, '127.0.0.1') : connect(to)
  sockets.push(socket)
  let received = ''
  socket.on('error', () => {}).on('data', (chunk) => (received += chunk))
  return {
    socket,
    /** Sends an inline command, and gives its short reply, or nothing if the server hangs up. */
    async ask(line: string) {
      received = ''
      socket.write(`${line}\r\n`)
      await until(() => received.endsWith('\r\n') || socket.closed)
      return received.trimEnd()
    },
    /** Sends bytes, and gives all that comes back before the server hangs up. */
    async lastWords(bytes: string) {
      received = ''
      socket.write(bytes)
      await until(() => socket.closed)
      return received
    },
  }
}
