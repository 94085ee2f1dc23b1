import type { Call, Handlers } from '../../../engine/handlers'
import { type CommandError, inPairs, OK, type Reply } from '../../../protocol/reply'
import { parseInt64 } from '../../../structures/numbers'
import {
  accepted,
  checkArity,
  created,
  described,
  doubleOf,
  existing,
  indexOfWord,
  integerOf,
  reading,
  refusal,
  writing,
} from '../access'
import { isFraction } from '../parameters'
import { IMPOSSIBLE_BYTES } from '../sketch'
import { COUNTER_BYTES, CountMinSketch, SATURATED, type Weighted } from './sketch'

const missing = (): CommandError => refusal('CMS: key does not exist')

const dimension = (text: string, message: string): number =>
  accepted(integerOf(text, message), (value) => value > 0, message)
const fraction = (text: string, message: string): number => accepted(doubleOf(text, message), isFraction, message)

function exactInteger(text: string, message: string): bigint {
  const value = parseInt64(text)
  if (value === undefined) throw refusal(message)
  return BigInt(value)
}

function initialise(call: Call, sizeOf: (first: string, second: string) => [width: number, depth: number]): Reply {
  checkArity(call, call.remaining === 3)
  return writing(call, (entry) => {
    if (entry) throw refusal('CMS: key already exists')
    const [width, depth] = sizeOf(call.argv[2], call.argv[3])
    if (depth < 1 || width > 2 ** 63 || width * depth >= 2 ** 64) throw refusal('CMS: invalid init arguments')
    if (width * depth * COUNTER_BYTES >= IMPOSSIBLE_BYTES) throw refusal('CMS: Insufficient memory to create the key')
    created(call, new CountMinSketch(width, depth))
    return OK
  })
}

function sourcesOf({ argv, db }: Call, target: CountMinSketch): Weighted[] {
  const count = integerOf(argv[2], 'CMS: invalid numkeys')
  if (count <= 0) throw refusal('CMS: Number of keys must be positive')
  const weightsAt = indexOfWord(argv, 'weights')
  if (weightsAt < 0 && argv.length !== 3 + count) throw refusal('CMS: wrong number of keys')
  if (weightsAt >= 0 && (weightsAt !== 3 + count || argv.length !== 4 + 2 * count)) {
    throw refusal('CMS: wrong number of keys/weights')
  }
  return argv.slice(3, 3 + count).map((key, i) => {
    const weight = weightsAt < 0 ? 1n : exactInteger(argv[weightsAt + 1 + i], 'CMS: invalid weight value')
    const sketch = existing(db.readEntry(key), CountMinSketch, missing)
    if (sketch.width !== target.width || sketch.depth !== target.depth) throw refusal('CMS: width/depth is not equal')
    return { sketch, weight }
  })
}

export const countMinHandlers: Handlers = {
  'cms.initbydim': (call) =>
    initialise(call, (width, depth) => [
      dimension(width, 'CMS: invalid width'),
      dimension(depth, 'CMS: invalid depth'),
    ]),

  'cms.initbyprob': (call) =>
    initialise(call, (errorShare, probability) => [
      Math.ceil(2 / fraction(errorShare, 'CMS: invalid overestimation value')),
      // Redis takes this logarithm in single precision.
      Math.ceil(
        Math.fround(
          Math.fround(Math.log10(Math.fround(fraction(probability, 'CMS: invalid prob value')))) /
            Math.fround(Math.log10(0.5)),
        ),
      ),
    ]),

  'cms.incrby'(call) {
    checkArity(call, call.remaining >= 3 && call.remaining % 2 === 1)
    return writing(call, (entry) => {
      const sketch = existing(entry, CountMinSketch, missing)
      const increments = inPairs(call.argv.slice(2)).map(([item, text]) => {
        const amount = exactInteger(text, 'CMS: Cannot parse number')
        if (amount < 0n) throw refusal('CMS: Number cannot be negative')
        return { item, amount }
      })
      return increments.map(({ item, amount }) => {
        const count = sketch.increase(item, amount)
        return count === SATURATED ? refusal('CMS: INCRBY overflow') : count
      })
    })
  },

  'cms.query'(call) {
    checkArity(call, call.remaining >= 2)
    const sketch = existing(reading(call), CountMinSketch, missing)
    return call.argv.slice(2).map((item) => sketch.count(item))
  },

  'cms.merge'(call) {
    checkArity(call, call.remaining >= 3)
    return writing(call, (entry) => {
      const target = existing(entry, CountMinSketch, missing)
      if (!target.becomeSumOf(sourcesOf(call, target))) throw refusal('CMS: MERGE overflow')
      return OK
    })
  },

  'cms.info'(call) {
    checkArity(call, call.remaining === 1)
    const { width, depth, total } = existing(reading(call), CountMinSketch, missing)
    return described({ width, depth, count: BigInt.asIntN(64, total) })
  },
}
