// `commandsOnFailure`: the last commands of a test, beside its failure.
import { tableOf } from '../controls/transcript/table'
import { Transcript } from '../controls/transcript/transcript'
import { transcripts } from '../controls/transcripts'

const DEFAULT_ROWS = 20

export function startLog(): void {
  transcripts.current = new Transcript()
}

/** A runner shows it as one more error of the test. It is a plain object, whose name survives the way out of Vitest's worker. */
export function logAsError(transcript: Transcript, rows: boolean | number): Error | undefined {
  if (transcript.rows.length === 0) return undefined
  const message = `\n\n${tableOf(transcript, typeof rows === 'number' ? rows : DEFAULT_ROWS)}`
  const name = 'The last Redis commands of this test'
  return { name, message, stack: `${name}:${message}` }
}
