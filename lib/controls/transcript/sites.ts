import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { CallSite } from '../transcripts'

const FRAME = /^\s*at (?:.*? \()?(?:async )?((?:file:|\/|[A-Za-z]:[\\/]).*?):(\d+):\d+\)?$/

function placeOf(frame: string): { file: string; line: string } | undefined {
  const [, file, line] = FRAME.exec(frame) ?? []
  return file ? { file: file.startsWith('file:') ? fileURLToPath(file) : file, line } : undefined
}

/** The lines of a stack that are neither Node's, nor ours, nor a library's. The innermost comes first. */
export function framesOfApplication(site: CallSite | undefined): string[] {
  const [first, ...frames] = String(site?.stack).split('\n').filter(placeOf)
  // The first frame is ours. A linked package is not under node_modules, so its folder is passed over too.
  const ours = first && /^.*[\\/]chunks[\\/]/.exec(placeOf(first)!.file)?.[0]
  return frames.filter((frame) => {
    const { file } = placeOf(frame)!
    return !/[\\/]node_modules[\\/]/.test(file) && !(ours && file.startsWith(ours))
  })
}

/** As `file:line`. It is empty if the stack has no line of the application. */
export function showSite(site: CallSite | undefined): string {
  const place = placeOf(framesOfApplication(site)[0] ?? '')
  return place ? `${relative(process.cwd(), place.file)}:${place.line}` : ''
}
