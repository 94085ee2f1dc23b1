// The transcript that is being written, if any, and the line of the application that is sending a command.
import type { Connection } from '../engine/clients/connection'
import { globalState } from '../runtime/global-state'
import type { Transcript } from './transcript/transcript'

/** Its stack is formatted, and its source maps are read, only if it is shown. */
export type CallSite = Pick<Error, 'stack'>

interface Transcripts {
  current: Transcript | undefined
  /** Of the command that a client is writing now, where that was asked for earlier. */
  writing: CallSite | undefined
  /** What a server is reading now. */
  arriving: { readonly connection: Connection; readonly site: CallSite } | undefined
}

export const transcripts = globalState<Transcripts>('transcripts', () => ({
  current: undefined,
  writing: undefined,
  arriving: undefined,
}))

/** Enough to see through a client and a library on top of it. */
const FRAMES = 30

export function captureSite(): CallSite {
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = FRAMES
  const site = new Error()
  Error.stackTraceLimit = stackTraceLimit
  return site
}

/** Where the bytes that are being written come from. Returns nothing unless a transcript is being written. */
export function siteOfWrite(): CallSite | undefined {
  return transcripts.current && (transcripts.writing ?? captureSite())
}

/** What `work` writes comes from `site`. */
export function writingFrom<T>(site: CallSite | undefined, work: () => T): T {
  const outer = transcripts.writing
  transcripts.writing = site
  try {
    return work()
  } finally {
    transcripts.writing = outer
  }
}
