import type { Socket } from 'node:net'
import { Duplex } from 'node:stream'

type Done = (error?: Error | null) => void

/** A socket that a client can have at once, while the parent has yet to answer the dial. */
export class RelaySocket extends Duplex {
  connecting = true
  #inner: Socket | undefined = undefined
  #isUnrefed = false

  constructor(private readonly isSecure: boolean) {
    super({ allowHalfOpen: false })
  }

  /** Tells the client that it is connected. Without `inner`, it must send nothing. */
  protected open(inner: Socket | undefined): void {
    if (this.destroyed) return void inner?.destroy()
    this.#inner = this.#isUnrefed ? inner?.unref() : inner
    inner
      ?.on('data', (chunk: Buffer) => this.push(chunk) || inner.pause())
      .on('end', () => this.push(null))
      .on('timeout', () => this.emit('timeout'))
      .on('error', (error) => this.destroy(error))
    this.connecting = false
    this.emit('connect')
    if (this.isSecure) this.emit('secureConnect')
  }

  override _read(): void {
    this.#inner?.resume()
  }

  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    this.#inner!.write(Buffer.concat(writes.map(({ chunk }) => chunk)), done)
  }

  override _final(done: Done): void {
    this.#inner?.end()
    done()
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#inner?.destroy()
    done(error)
  }

  /** As a `net.Socket` does, it says whether an error closed it. */
  override emit(event: string | symbol, ...args: unknown[]): boolean {
    return event === 'close' ? super.emit(event, Boolean(this.errored)) : super.emit(event, ...args)
  }

  /** There is no limit on connecting: a parent that is busy answers in the end. */
  setTimeout(milliseconds: number): this {
    this.#inner?.setTimeout(milliseconds)
    return this
  }

  ref(): this {
    this.#isUnrefed = false
    this.#inner?.ref()
    return this
  }

  unref(): this {
    this.#isUnrefed = true
    this.#inner?.unref()
    return this
  }

  // With no network underneath, these have nothing to tune.
  setNoDelay(): this {
    return this
  }

  setKeepAlive(): this {
    return this
  }
}
