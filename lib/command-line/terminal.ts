import { closeSync } from 'node:fs'
import { isatty } from 'node:tty'

const STANDARD_DESCRIPTORS = [0, 1, 2]

/** Lets the server outlive its terminal, and a reader of its log such as `head`. */
export function outliveTerminal(): void {
  // Windows ends the process soon after its console closes, whatever we do, so there it is time to save.
  process.on('SIGHUP', () => process.platform === 'win32' && process.emit('SIGTERM'))
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

  // As it exits, Node restores the settings of each terminal that is still open, and aborts if that one has hung up.
  const terminals = STANDARD_DESCRIPTORS.filter((descriptor) => isatty(descriptor))
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor)
  })
}
