import type { Sample } from './sample'

/** The widths in which a change of the interval between samples can be stored. */
const INTERVAL_WIDTHS = [5, 8, 11, 15, 32]
const WIDEST_INTERVAL_BITS = 70
/** It says where the bits that differ between two values lie. */
const WINDOW_HEADER_BITS = 11
const MOST_LEADING_ZEROS = 31

const scratch = new DataView(new ArrayBuffer(16))

const trailingZeros = (word: number): number => 31 - Math.clz32(word & -word)

function intervalBits(change: number): number {
  if (change === 0) return 1
  const index = INTERVAL_WIDTHS.findIndex((width) => change >= -(2 ** (width - 1)) && change < 2 ** (width - 1))
  return index < 0 ? WIDEST_INTERVAL_BITS : index + 2 + INTERVAL_WIDTHS[index]
}

/** Counts the bits that Gorilla compression takes for a run of samples, which decides when a chunk is full. */
export class CompressionMeter {
  bits = 0
  private previous: Sample | undefined = undefined
  private interval = 0
  private leading = 32
  private trailing = 32

  add(sample: Sample): void {
    const { previous } = this
    this.previous = sample
    if (!previous) return
    const interval = Number(sample.time - previous.time)
    this.bits += intervalBits(interval - this.interval) + this.valueBits(previous.value, sample.value)
    this.interval = interval
  }

  private valueBits(previous: number, value: number): number {
    scratch.setFloat64(0, previous)
    scratch.setFloat64(8, value)
    const high = scratch.getInt32(0) ^ scratch.getInt32(8)
    const low = scratch.getInt32(4) ^ scratch.getInt32(12)
    if (high === 0 && low === 0) return 1
    const leading = Math.min(Math.clz32(high), MOST_LEADING_ZEROS)
    const trailing = low === 0 ? 32 + trailingZeros(high) : trailingZeros(low)
    const inOldWindow = 64 - this.leading - this.trailing
    const inNewWindow = WINDOW_HEADER_BITS + 64 - leading - trailing
    if (leading >= this.leading && trailing >= this.trailing && inOldWindow < inNewWindow) return 2 + inOldWindow
    this.leading = leading
    this.trailing = trailing
    return 2 + inNewWindow
  }
}
