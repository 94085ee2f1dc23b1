import { quote } from '../protocol/quoting'

/** A command as MONITOR shows it. `source` is the client's address, or `lua`. */
export function monitorLine(time: number, db: number, source: string, argv: readonly string[]): string {
  return `${(time / 1000).toFixed(3)}000 [${db} ${source}] ${argv.map(quote).join(' ')}`
}
