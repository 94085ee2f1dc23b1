import { differences } from '../compat-suite/harness/comparison'
import { approximate, exact, ignoring, shape, unordered, unorderedPairs } from '../compat-suite/harness/relaxations'

describe('each relaxation forgives one thing only', () => {
  test.each([
    ['unordered', unordered, ['$a', '$b'], ['$b', '$a'], [['$a', '$a'], { '~': ['$a', '$b'] }]],
    ['unorderedPairs', unorderedPairs, ['$a', '$1', '$b', '$2'], ['$b', '$2', '$a', '$1'], [['$a', '$2', '$b', '$1']]],
    ['approximate', approximate(2), ':1', ':3', [':4', ':-1', '$1']],
    ['shape', shape, [':1', '$a'], [':2', '$b'], [[':1'], ['$1', '$a'], [':1', 'null bulk']]],
    ['ignoring', ignoring(/id=\d+/), '$id=1 db=0', '$id=22 db=0', ['$id=1 db=1']],
  ])('%s', (_, relaxation, value, alike, unlike) => {
    expect(relaxation(value, alike)).toBe(true)
    expect(exact(value, alike)).toBe(false)
    for (const other of unlike) expect(relaxation(value, other)).toBe(false)
  })
})

test('a missing, extra or different observation is a difference', () => {
  const seen = [{ label: 'GET k', value: '$1', relaxation: exact }]
  const count = (expected: [string, unknown][]) => differences(seen, expected, ['a', 'b']).length
  const same: [string, unknown] = ['GET k', '$1']
  expect([count([same]), count([]), count([same, same]), count([['GET k', ':1']])]).toEqual([0, 1, 1, 1])
})
