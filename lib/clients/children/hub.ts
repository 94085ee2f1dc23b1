// The parent's private socket.
import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { realProcess } from '../../runtime/real-time'
import { Reception } from './reception'

const PREFIX = 'ioredis-double-'
const SOCKET_NAME = 'socket'

/** macOS allows 103 bytes, and Node may cut a longer path short with no error. */
const MAX_PATH_BYTES = 103

function cannotListen(where: string, cause?: unknown): Error {
  const advice = 'Set TMPDIR to a folder that can hold one.'
  return new Error(`ioredis-double: 'child-processes' needs a socket, and none can be made in ${where}. ${advice}`, {
    cause,
  })
}

/** Only its owner can enter it. */
function makeFolder(): string {
  const preferred = resolve(tmpdir())
  const fits = Buffer.byteLength(join(preferred, `${PREFIX}XXXXXX`, SOCKET_NAME)) <= MAX_PATH_BYTES
  const parent = fits ? preferred : '/tmp'
  try {
    return mkdtempSync(join(parent, PREFIX))
  } catch (cause) {
    throw cannotListen(parent, cause)
  }
}

/** It listens as soon as it is constructed. Neither it nor its connections keep the process alive. */
export class Hub {
  private readonly folder = realProcess.platform === 'win32' ? undefined : makeFolder()
  readonly path = this.folder ? join(this.folder, SOCKET_NAME) : `\\\\.\\pipe\\${PREFIX}${randomUUID()}`
  private readonly reception = new Reception()
  private readonly sockets = new Set<Socket>()
  private readonly server = createServer((socket) => this.accept(socket))

  constructor() {
    realProcess.on('exit', this.close)
    // A child that is not accepted reports it. `exclusive` keeps a worker of node:cluster from asking its primary.
    this.server.on('error', () => undefined)
    this.server.listen({ path: this.path, exclusive: true }).unref()
    if (this.server.listening) return
    this.close()
    throw cannotListen(this.folder ?? this.path)
  }

  readonly close = (): void => {
    realProcess.off('exit', this.close)
    this.server.close()
    for (const socket of this.sockets) socket.destroy()
    if (this.folder) rmSync(this.folder, { recursive: true, force: true })
  }

  private accept(socket: Socket): void {
    this.sockets.add(socket.unref())
    socket.on('error', () => socket.destroy())
    socket.on('close', () => this.sockets.delete(socket))
    this.reception.receive(socket)
  }
}
