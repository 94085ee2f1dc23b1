// `string.format`, with the output of glibc's printf on x86-64.
import { beforeNul } from '../../../protocol/bytes'
import { formatExponential, formatFixed, formatGeneral } from '../../../structures/printf'
import type { BuiltinCall } from '../lua/frames'
import { TextBuilder } from '../lua/text'
import { numberToString, toLong } from '../lua/values'

const MAX_FLAGS = 5
const MAX_SIZE_DIGITS = 2
/** From this length on, `%s` without a precision copies a string whole, with any NULs. */
const UNFORMATTED_LENGTH = 100

const DIRECTIVE = /([-+ #0]*)(\d*)(?:\.(\d*))?(.?)/sy
const QUOTED: Record<string, string> = { '\0': '\\000', '\r': '\\r' }

interface Layout {
  flags: string
  width: number
  precision: number | undefined
}

function pad(text: string, { flags, width }: Layout): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width)
}

/** Zeros go between the prefix and the digits. */
function padNumber(prefix: string, digits: string, layout: Layout, allowsZeros: boolean): string {
  const usesZeros = allowsZeros && layout.flags.includes('0') && !layout.flags.includes('-')
  return usesZeros ? prefix + digits.padStart(layout.width - prefix.length, '0') : pad(prefix + digits, layout)
}

function signOf(isNegative: boolean, { flags }: Layout): string {
  return isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : ''
}

function withPrecision(digits: string, { precision = 1 }: Layout): string {
  return (digits === '0' ? '' : digits).padStart(precision, '0')
}

function signed(value: number, layout: Layout): string {
  const whole = toLong(value)
  const magnitude = Math.abs(whole)
  const digits = withPrecision(String(Number.isSafeInteger(magnitude) ? magnitude : BigInt(magnitude)), layout)
  return padNumber(signOf(whole < 0, layout), digits, layout, layout.precision === undefined)
}

function unsigned(value: number, radix: number, layout: Layout): string {
  const whole = value >= 2 ** 64 ? 0n : BigInt.asUintN(64, BigInt(value >= 2 ** 63 ? value : toLong(value)))
  const digits = withPrecision(whole.toString(radix), layout)
  let prefix = ''
  if (layout.flags.includes('#')) {
    if (radix === 16 && whole > 0n) prefix = '0x'
    if (radix === 8 && !digits.startsWith('0')) prefix = '0'
  }
  return padNumber(prefix, digits, layout, layout.precision === undefined)
}

function floating(value: number, style: string, layout: Layout): string {
  const { flags, precision = 6 } = layout
  const keepsPoint = flags.includes('#')
  let text: string
  if (!Number.isFinite(value)) text = numberToString(value)
  else {
    if (style === 'g') text = formatGeneral(value, precision, keepsPoint)
    else text = style === 'f' ? formatFixed(value, precision) : formatExponential(value, precision)
    if (keepsPoint && !text.includes('.')) text = text.replace(/(?=e)|$/, '.')
  }
  const isNegative = text.startsWith('-')
  return padNumber(signOf(isNegative, layout), isNegative ? text.slice(1) : text, layout, Number.isFinite(value))
}

function character(value: number, layout: Layout): string {
  const byte = Math.abs(value) < 2 ** 31 ? value & 0xff : 0
  return beforeNul(pad(String.fromCharCode(byte), layout))
}

function quote(text: string): string {
  const escaped = new TextBuilder()
  escaped.addChanged(text, (slice) => slice.replace(/["\\\n\r\0]/g, (char) => QUOTED[char] ?? `\\${char}`))
  return `"${escaped.finish()}"`
}

function convert(call: BuiltinCall, n: number, conversion: string, layout: Layout): string {
  switch (conversion) {
    case 's': {
      const text = call.string(n)
      if (layout.precision === undefined && text.length >= UNFORMATTED_LENGTH) return text
      return pad(beforeNul(text, layout.precision), layout)
    }
    case 'd':
    case 'i':
      return signed(call.number(n), layout)
    case 'u':
      return unsigned(call.number(n), 10, layout)
    case 'o':
      return unsigned(call.number(n), 8, layout)
    case 'x':
      return unsigned(call.number(n), 16, layout)
    case 'X':
      return unsigned(call.number(n), 16, layout).toUpperCase()
    case 'e':
    case 'f':
    case 'g':
      return floating(call.number(n), conversion, layout)
    case 'E':
    case 'G':
      return floating(call.number(n), conversion.toLowerCase(), layout).toUpperCase()
    case 'c':
      return character(call.number(n), layout)
    case 'q':
      return quote(call.string(n))
    default:
      throw call.error(`invalid option '%${beforeNul(conversion)}' to 'format'`)
  }
}

export function format(call: BuiltinCall): string {
  const template = call.string(1)
  const text = new TextBuilder()
  let copied = 0
  let n = 1
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', copied)) {
    text.add(template.slice(copied, at))
    if (template[at + 1] === '%') {
      text.add('%')
      copied = at + 2
      continue
    }
    if (++n > call.args.length) throw call.badArgument(n, 'no value')
    DIRECTIVE.lastIndex = at + 1
    const [, flags, width, precision, conversion] = DIRECTIVE.exec(template)!
    copied = DIRECTIVE.lastIndex
    if (flags.length > MAX_FLAGS) throw call.error('invalid format (repeated flags)')
    if (width.length > MAX_SIZE_DIGITS || precision?.length > MAX_SIZE_DIGITS) {
      throw call.error('invalid format (width or precision too long)')
    }
    const layout = { flags, width: Number(width), precision: precision === undefined ? undefined : Number(precision) }
    text.add(convert(call, n, conversion, layout))
  }
  text.add(template.slice(copied))
  return text.finish()
}
