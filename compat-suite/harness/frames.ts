/**
 * A RESP frame in a form that is easy to read in a recording. A scalar keeps its type marker
 * (`$text`, `+OK`, `-ERR ...`, `:1`, `,1.5`), an array is an array, and any other aggregate is an
 * object with its marker as the key. A map holds `[key, value]` pairs.
 */
export type Frame = string | Frame[] | { [marker: string]: Frame[] }

/** Parses the whole frames at the start of `bytes`. It shares no code with the double. */
export function parseFrames(bytes: string): { frames: Frame[]; rest: string } {
  let at = 0

  function parse(): Frame | undefined {
    const lineEnd = bytes.indexOf('\r\n', at)
    if (lineEnd < 0) return undefined
    const line = bytes.slice(at, lineEnd)
    const marker = line[0]
    const length = Number(line.slice(1))
    at = lineEnd + 2
    if (line === '$-1') return 'null bulk'
    if (line === '*-1') return 'null array'
    if ('$=!'.includes(marker)) {
      at += length + 2
      return at > bytes.length ? undefined : marker + bytes.slice(at - length - 2, at - 2)
    }
    if (!'*~>%|'.includes(marker)) return line

    const items: Frame[] = []
    while (items.length < length) {
      const item = '%|'.includes(marker) ? [parse(), parse()] : parse()
      if (item === undefined || (Array.isArray(item) && item.includes(undefined))) return undefined
      items.push(item as Frame)
    }
    return marker === '*' ? items : { [marker]: items }
  }

  const frames: Frame[] = []
  for (;;) {
    const start = at
    const frame = parse()
    if (frame === undefined) return { frames, rest: bytes.slice(start) }
    frames.push(frame)
  }
}
