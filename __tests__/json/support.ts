import fc from 'fast-check'
import { Server } from '../../lib'

export const SEEDED = { seed: 8002, numRuns: 300 }

/** Runs commands on a new server. An error comes back as its message. */
export function open() {
  const server = new Server()
  const send = (command, ...args) => {
    try {
      return server.call(command, ...args)
    } catch (error) {
      return (error as Error).message
    }
  }
  return { server, send }
}

/** Strings made of the given pieces. */
export const soup = (pieces: string[], maxLength = 12) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''))

export const nested = (levels: number, core = '1') => '['.repeat(levels) + core + ']'.repeat(levels)
