// Cases whose replies are written down, for a module that has no recording. A step is `COMMAND => reply`, with
// ` RESP3: reply` after it where the protocols differ. A reply is a frame as in frames.ts, or a JSON array of them.
// `nil` is either protocol's null, and `-words` is any error that holds those words.
import type { Frame } from './frames'
import { splitLines } from './scenario'

export interface StatedStep {
  readonly command: string
  readonly reply: Frame
}

const toFrame = (text: string): Frame => (/^[[{]/.test(text) ? JSON.parse(text) : text)

export function stepsOf(script: string, protocol: 2 | 3): StatedStep[] {
  return splitLines(script).map((line) => {
    const [command, replies] = line.split(' => ')
    if (replies === undefined) throw new Error(`No reply is stated in: ${line}`)
    const [resp2, resp3 = resp2] = replies.split(' RESP3: ')
    return { command, reply: toFrame(protocol === 3 ? resp3 : resp2) }
  })
}

/** `frame` as it would be stated, so that a mismatch shows as a plain difference. */
export function asStated(frame: Frame, stated?: Frame): Frame {
  if (Array.isArray(frame)) return frame.map((item) => asStated(item))
  if (typeof frame !== 'string') return frame
  if (frame === 'null bulk' || frame === '_') return 'nil'
  const isStatedError = typeof stated === 'string' && stated[0] === '-' && frame[0] === '-'
  return isStatedError && frame.includes(stated.slice(1)) ? stated : Buffer.from(frame, 'latin1').toString()
}
