import fc from 'fast-check'
import { quote, splitWords } from '../lib/protocol/quoting'
import { ProtocolError, RequestParser } from '../lib/protocol/request-parser'

const bytes = fc.uint8Array({ maxLength: 40 }).map((array) => Buffer.from(array).toString('latin1'))
const encode = (argv: string[]) => `*${argv.length}\r\n${argv.map((arg) => `$${arg.length}\r\n${arg}\r\n`).join('')}`

function parseAll(chunks: string[]) {
  const parser = new RequestParser({ maxBulkLength: 1 << 20, isRestricted: false })
  const commands: string[][] = []
  for (const chunk of chunks) {
    parser.feed(Buffer.from(chunk, 'latin1'))
    for (let argv; (argv = parser.next());) commands.push(argv)
  }
  return commands
}

test('commands read the same however the stream is cut', () => {
  const commands = fc.array(fc.array(bytes, { minLength: 1 }))
  fc.assert(
    fc.property(commands, fc.integer({ min: 1, max: 30 }), fc.boolean(), (sent, size, inline) => {
      const stream = sent.map(inline ? (argv) => argv.map(quote).join(' ') + '\r\n' : encode).join('')
      expect(parseAll(stream.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [])).toEqual(sent)
    }),
  )
})

test('any input gives commands or a protocol error', () => {
  const piece = fc.oneof(bytes, fc.constantFrom('*', '$', '\r\n', '-1', '0', '2', '99999999999', '"', '*1\r\n$'))
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (chunks) => {
      try {
        for (const argv of parseAll(chunks)) expect(argv.length).toBeGreaterThan(0)
      } catch (thrown) {
        expect(thrown).toBeInstanceOf(ProtocolError)
      }
    }),
    { numRuns: 3000 },
  )
})

test.each(['"open', "'open", '"a"b'])('%s has unbalanced quotes', (line) => {
  expect(splitWords(line)).toBeUndefined()
})
