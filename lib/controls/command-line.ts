import { Server } from './server'

/** Runs `ioredis-double --port N [--parameter value ...]`. */
export async function runCommandLine(args: readonly string[]): Promise<void> {
  const flags: Record<string, string> = {}
  for (let i = 0; i < args.length; i += 2) {
    if (!args[i].startsWith('--') || i + 1 === args.length) throw new Error(`Expected --name value, got '${args[i]}'`)
    flags[args[i].slice(2)] = args[i + 1]
  }
  const { port = '6379', ...config } = flags
  const listener = await new Server({ config }).listen({ port: Number(port) })
  console.log(`Ready to accept connections at ${listener.url}`)
}
