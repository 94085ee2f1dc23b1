import fc from 'fast-check'
import { formatDouble } from '../../lib/protocol/double-text'
import { formatDoubleInFull } from '../../lib/structures/printf'
import { parseDouble } from '../../lib/structures/numbers'

test.each([formatDouble, formatDoubleInFull])('%p writes text that reads back as the same double', (format) => {
  const readsBack = fc.property(fc.double({ noNaN: true }), (value) => Object.is(parseDouble(format(value)), value))
  fc.assert(readsBack, { numRuns: 5000 })
})
