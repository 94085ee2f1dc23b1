import fc from 'fast-check'
import { Path } from '../../lib/features/json/path/path'
import { select } from '../../lib/features/json/path/select'
import { compileRegex } from '../../lib/features/json/regex/regex'
import { parseJson } from '../../lib/features/json/text/parse'
import { toJsonText } from '../../lib/features/json/text/write'
import { toBytes, toText } from '../../lib/protocol/bytes'
import { CommandError } from '../../lib/protocol/reply'
import { nested, open, SEEDED, soup } from './support'

/** Undefined if `work` is refused. Any other exception is a failure. */
function unlessRefused(work, kind: typeof Error = CommandError as never) {
  try {
    return work()
  } catch (error) {
    if (error instanceof kind) return undefined
    throw error
  }
}

const rewritten = (text) => toText(toJsonText(parseJson(toBytes(text))))

describe('documents', () => {
  test('any value comes back as it went in', () => {
    const property = fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
      expect(JSON.parse(rewritten(text))).toEqual(JSON.parse(text))
    })
    fc.assert(property, SEEDED)
  })

  test('text is accepted exactly if JSON.parse accepts it', () => {
    const pieces = [...'[]{}",:-+.01 \n\\', 'e1 ', '"a"', '"a":', 'true', 'nul', 'null', '\\u00e9', '\\n', 'é']
    let accepted = 0
    const property = fc.property(soup(pieces, 5), (text) => {
      const expected = unlessRefused(() => [JSON.parse(text)], SyntaxError as never)
      expect(unlessRefused(() => [JSON.parse(rewritten(text))])).toEqual(expected)
      if (expected) accepted++
    })
    fc.assert(property, { ...SEEDED, numRuns: 3000 })
    expect(accepted).toBeGreaterThan(50)
  })

  test.each([
    ['[1e15,1e16,0.00001,0.000001,-0,1E2]', '[1000000000000000.0,1e16,0.00001,1e-6,-0.0,100.0]'],
    ['[18446744073709551616,-9223372036854775809]', '[1.8446744073709552e19,-9.223372036854776e18]'],
    ['{"a":1,"b":2,"a":3}', '{"a":3,"b":2}'],
    ['"\\ud83d\\ude00\\u0001\\u007f"', '"😀\\u0001\x7f"'],
  ])('%s is written as %s', (text, expected) => expect(rewritten(text)).toBe(expected))

  test.each([
    ['', 'EOF while parsing a value at line 1 column 0'],
    ['hello', 'expected value at line 1 column 1'],
    ['{\n a:1}', 'key must be a string at line 2 column 2'],
    ['[1,]', 'trailing comma at line 1 column 4'],
    ['1e999', 'number out of range at line 1 column 5'],
    ['"\\ud83d"', 'unexpected end of hex escape at line 1 column 8'],
    [nested(128), 'recursion limit exceeded at line 1 column 128'],
    [Buffer.from([0x22, 0xff, 0x22]), "Couldn't parse as UTF-8 string"],
  ])('a bad value gets its cause and place (%#)', (text, message) => {
    const { send } = open()
    expect(send('JSON.SET', 'k', '$', text)).toBe(message)
    expect(send('EXISTS', 'k')).toBe(0)
  })

  test('a document may grow to 1000 levels, and all still works on it', () => {
    const { server, send } = open()
    for (let depth = 0; depth < 1000; depth += 125) send('JSON.SET', 'k', '$' + '[0]'.repeat(depth), nested(125))
    expect(send('JSON.SET', 'k', '$' + '[0]'.repeat(1000), '[]')).toMatch('more than 1000 levels')
    expect(send('JSON.ARRAPPEND', 'k', '$' + '[0]'.repeat(999), '{}')).toMatch('more than 1000 levels')
    expect(send('RESTORE', 'copy', 0, server.callBuffer('DUMP', 'k'))).toBe('OK')
    server.load(server.dump())
    expect(send('JSON.GET', 'copy')).toBe(nested(1000))
    expect(send('JSON.GET', 'copy', '$..[?(@==1)]')).toBe('[1,1]')
    expect(send('JSON.RESP', 'copy')).toHaveLength(2)
  })

  test('a document cannot be multiplied past 512 MB, and the refusal changes nothing', () => {
    const { send } = open()
    const zeros = JSON.stringify(Array(1000).fill(0))
    send('JSON.SET', 'k', '$', zeros)
    const large = JSON.stringify('x'.repeat(600_000))
    expect(send('JSON.MSET', 'other', '$', '1', 'k', '$[*]', large)).toMatch('more than 512 MB')
    expect(send('JSON.MGET', 'k', 'other', '.')).toEqual([zeros, null])
  })
})

describe('paths', () => {
  const root = parseJson('{"a":[1,{"a":"x","b":null},[2.5]],"b":{"a":true}}')

  test('any text selects values or is refused', () => {
    const pieces = [...'$.[]*?@()\'",: \\-01ab', '..', '.a', '[0]', '[?(@', ')]', '==', '=~', '<', '&&', '||', '"a"']
    let selecting = 0
    const property = fc.property(soup(pieces, 6), (text) => {
      if (unlessRefused(() => select(root, new Path(text).selectors))?.length) selecting++
    })
    fc.assert(property, { ...SEEDED, numRuns: 3000 })
    expect(selecting).toBeGreaterThan(50)
  })

  test('any name can be reached in brackets', () => {
    const property = fc.property(soup([...'a"\'\\].$ \n', 'é', '__proto__']), (name) => {
      const path = new Path(toBytes(`$["${name.replace(/["\\]/g, '\\$&')}"]`))
      const document = parseJson(toBytes(`{${JSON.stringify(name)}:7}`))
      expect(select(document, path.selectors).map(({ value }) => value)).toEqual([7])
    })
    fc.assert(property, SEEDED)
  })

  test.each([
    ['$[-2:]', '[3,4]'],
    ['$[:-3]', '[0,1]'],
    ['$[-9:9:3]', '[0,3]'],
    ['$[3:1]', '[]'],
    ['$[::0]', /^Error occurred on position 4/],
    ['$[?(@.constructor)]', '[]'],
    ['$[?(process.exit(1))]', /^Error occurred on position 4/],
    ['$[?(@.x!=1)]', '[0,1,2,3,4]'],
    ['$[?(@==2.0)]', '[2]'],
    [`$[?${'('.repeat(5000)}@]`, /nest more than 64/],
    [`$${'[?(@'.repeat(5000)}`, /nest more than 64/],
    [`$${'.a'.repeat(600_000)}`, /more than 1048576 bytes/],
    [`$${'[?($'.repeat(30)}${')]'.repeat(30)}`, /so many times/],
  ])('edge %#', (path, expected) => {
    const { send } = open()
    send('JSON.SET', 'k', '$', '[0,1,2,3,4]')
    expect(send('JSON.GET', 'k', path)).toEqual(
      typeof expected === 'string' ? expected : expect.stringMatching(expected),
    )
  })
})

describe('regular expressions', () => {
  test('they agree with JavaScript where the syntax is the same', () => {
    const { pattern } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '[0-9b]', '\\d', '\\W', '\\.'),
        tie('pattern').map((inner) => `(${inner})`),
      ),
      piece: fc.oneof(fc.constantFrom('^', '$', '\\b', '|'), {
        weight: 4,
        arbitrary: fc.tuple(tie('atom'), fc.constantFrom('', '', '*', '+?', '?', '{2}', '{1,2}', '{2,}')),
      }),
      pattern: fc.array(tie('piece'), { maxLength: 4 }).map((pieces) => pieces.flat().join('')),
    }))
    const property = fc.property(pattern, soup([...'aab1. \n'], 6), (source, text) => {
      expect(compileRegex(source as string)!.test(text)).toBe(new RegExp(source as string).test(text))
    })
    fc.assert(property, { ...SEEDED, numRuns: 1000 })
  })

  test('any pattern compiles or is invalid', () => {
    let valid = 0
    const pieces = [...'a1()[]{}^$|*+?\\-,:pPxd', '(?', 'i)', '&&', '[:alpha:]']
    const property = fc.property(soup(pieces, 7), (source) => {
      if (compileRegex(source)?.test('a1-') !== undefined) valid++
    })
    fc.assert(property, { ...SEEDED, numRuns: 2000 })
    expect(valid).toBeGreaterThan(200)
  })

  test.each([
    ['^a(?i:é)c', 'aÉc', 'aÉC'],
    ['(?m)^b$', 'a\nb\nc', 'ab'],
    ['(?s)a.b', 'a\nb', 'ab'],
    ['(?x) a b # note', 'ab', 'a b'],
    ['^\\w\\p{Greek}.$', 'éλ😀', 'éa😀'],
    ['^[[:alpha:]--[aeiou]]+\\z', 'xyz', 'xaz'],
    ['(?P<n>\\x41\\u{42})[]-]', 'AB]', 'ABC'],
  ])('%s', (source, matching, other) => {
    expect([matching, other].map((text) => compileRegex(source)!.test(text))).toEqual([true, false])
  })

  test.each(['(a)\\1', '(?=a)', 'a{2,1}', '[b-a]', '[a', '*a'])('%s is not valid', (source) => {
    expect(compileRegex(source)).toBeUndefined()
  })

  test('a pattern that would make JavaScript backtrack for ever is answered, and a huge one is refused', () => {
    const { send } = open()
    send('JSON.SET', 'k', '$', JSON.stringify(['a'.repeat(10_000) + '!']))
    expect(send('JSON.GET', 'k', '$[?(@ =~ "^(a+)+$")]')).toBe('[]')
    expect(send('JSON.GET', 'k', '$[?(@ =~ "((){9999}){9999}")]')).toMatch('more than 20000 parts')
    expect(send('JSON.GET', 'k', `$[?(@ =~ "${'('.repeat(9000)}")]`)).toMatch('nest more than 64')
  })
})
