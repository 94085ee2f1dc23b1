// A transcript as text, with a column for each client.
import { showSite } from './sites'
import type { Row, Transcript } from './transcript'

/** The clients' columns share this many characters, unless they are too many. */
const WIDTH = 130
const NARROWEST = 30
const WIDEST = 80
const GAP = '   '

const cut = (text: string, width: number): string => (text.length > width ? `${text.slice(0, width - 1)}…` : text)

/** The command gives way before the reply is cut below a third of the room. */
function cellOf({ command, reply, remark }: Row, width: number): string {
  if (remark) return cut(`[${remark}]`, Math.max(width, WIDEST))
  if (!command) return cut(`← ${reply}`, width)
  if (reply === undefined) return cut(command, width)
  const ending = ` → ${cut(reply, Math.max(width - command.length - 3, Math.floor(width / 3)))}`
  return cut(command, width - ending.length) + ending
}

const isSame = (a: Row, b: Row): boolean =>
  a.peer === b.peer && a.command === b.command && a.reply === b.reply && a.remark === b.remark

/** A client that polls would fill the table, so the third and later of equal rows become one remark. */
function folded(rows: readonly Row[]): Row[] {
  const kept: Row[] = []
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end < rows.length && isSame(rows[start], rows[end])) end++
    if (end - start <= 3) kept.push(...rows.slice(start, end))
    else kept.push(rows[start], { peer: rows[start].peer, remark: `${end - start - 1} more times` })
  }
  return kept
}

/** The last `limit` rows. */
export function tableOf(transcript: Transcript, limit: number): string {
  const all = folded(transcript.rows)
  const rows = all.slice(-limit)
  if (rows.length === 0) return 'No command reached a server.'
  const letter = (peer: object): string => transcript.letterOf(peer).padStart(8)
  const peers = [...new Set(rows.map(({ peer }) => peer))].sort((a, b) => (letter(a) < letter(b) ? -1 : 1))
  const width = Math.min(Math.max(Math.floor(WIDTH / peers.length), NARROWEST), WIDEST)
  const lines = [
    [...peers.map((peer) => cut(transcript.titleOf(peer), width)), 'sent from'],
    ...rows.map((row) => [...peers.map((peer) => (peer === row.peer ? cellOf(row, width) : '')), showSite(row.site)]),
  ]
  const widths = lines[0].map((_, i) => Math.max(...lines.map((cells) => cells[i].length)))
  lines.splice(
    1,
    0,
    widths.map((length) => '-'.repeat(length)),
  )
  const text = lines.map((cells) =>
    cells
      .map((cell, i) => cell.padEnd(widths[i]))
      .join(GAP)
      .trimEnd(),
  )
  const isPartial = all.length > rows.length || transcript.dropped > 0
  if (isPartial) text.splice(2, 0, '(earlier rows are left out)')
  return text.join('\n')
}
