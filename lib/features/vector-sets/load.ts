// The content of `{ $vectorset }`, as it is given to `server.load()`.
import { types } from 'node:util'
import type { DataReader } from '../../engine/features'
import { commandToRestore } from '../../rdb/module-value'
import { vectorSetCodec } from './codec'
import { MOST_DIMENSIONS } from './commands/arguments'
import { Projection } from './value/projection'
import { bytesOf, type Quantization, QUANTIZATIONS } from './value/vector'
import { type Layout, M_LIMITS, VectorSet } from './value/vector-set'

const OPTION_FOR: Record<Quantization, string> = { f32: 'NOQUANT', int8: 'Q8', bin: 'BIN' }

interface GivenElement {
  readonly name: string
  readonly values: Float32Array
  readonly attributes: string | undefined
  /** With these, which `dump` gives, the values are those of a vector that is stored already. */
  readonly scales: readonly [norm: number, range: number] | undefined
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]'

function fieldsOf(what: string, given: unknown, known: readonly string[], reader: DataReader): Record<string, unknown> {
  if (isObject(given) && Object.keys(given).every((name) => known.includes(name))) return given
  throw reader.wrong(what, `an object with any of ${known.join(', ')}`, given)
}

function integerIn(what: string, given: unknown, least: number, most: number, reader: DataReader): number {
  if (typeof given === 'number' && Number.isInteger(given) && given >= least && given <= most) return given
  throw reader.wrong(what, `an integer from ${least} to ${most}`, given)
}

function valuesOf(what: string, given: unknown, reader: DataReader): Float32Array {
  const isList = Array.isArray(given) || types.isFloat32Array(given) || types.isFloat64Array(given)
  const items: unknown[] = isList ? Array.from(given) : []
  if (items.length > 0 && items.length <= MOST_DIMENSIONS && items.every((item) => typeof item === 'number'))
    return Float32Array.from(items)
  throw reader.wrong(what, `an array of 1 to ${MOST_DIMENSIONS} numbers`, given)
}

function scaleOf(what: string, given: unknown, reader: DataReader): number {
  if (typeof given !== 'number' || given < 0) throw reader.wrong(what, 'a number, 0 or more', given)
  return Math.fround(given)
}

/** An object stands for its JSON. */
function attributesOf(what: string, given: unknown, reader: DataReader): string | undefined {
  if (given === undefined) return undefined
  const isJson = isObject(given) && reader.tagged(given, '$base64') === undefined
  return reader.item(what, isJson ? JSON.stringify(given) : given) || undefined
}

function elementOf(
  what: string,
  [name, given]: [string, unknown],
  quantization: Quantization,
  reader: DataReader,
): GivenElement {
  const { vector, attributes, norm, range } = isObject(given)
    ? fieldsOf(what, given, ['vector', 'attributes', 'norm', 'range'], reader)
    : ({ vector: given } as Record<string, unknown>)
  const readScales = (): GivenElement['scales'] => [
    scaleOf(`the norm of ${what}`, norm, reader),
    quantization === 'int8' ? scaleOf(`the range of ${what}`, range, reader) : 0,
  ]
  return {
    name,
    values: valuesOf(`the vector of ${what}`, vector, reader),
    attributes: attributesOf(`the attributes of ${what}`, attributes, reader),
    scales: norm === undefined && range === undefined ? undefined : readScales(),
  }
}

function additions(key: string, { quantization, m }: Layout, elements: readonly GivenElement[]): string[][] {
  return elements.map(({ name, values, attributes }) => [
    ...['VADD', key, 'FP32', bytesOf(values), name, OPTION_FOR[quantization], 'M', `${m}`],
    ...(attributes ? ['SETATTR', attributes] : []),
  ])
}

/** VADD would normalize or project a stored vector a second time. */
function restoration(key: string, layout: Layout, elements: readonly GivenElement[]): string[][] {
  const set = new VectorSet(layout)
  for (const { name, values, attributes, scales } of elements)
    set.add(name, scales ? set.quantizer.recover(values, ...scales) : set.quantizer.store(values), attributes)
  return [commandToRestore(key, (writer) => vectorSetCodec.write(writer, set))]
}

export function commandsToCreate(what: string, key: string, content: unknown, reader: DataReader): string[][] {
  const given = fieldsOf(
    `the $vectorset of ${what}`,
    content,
    ['elements', 'quantization', 'm', 'inputDimensions'],
    reader,
  )
  const quantization = QUANTIZATIONS.find((each) => each === (given.quantization ?? 'int8'))
  if (!quantization) throw reader.wrong(`the quantization of ${what}`, "'int8', 'f32' or 'bin'", given.quantization)
  const m = integerIn(`the m of ${what}`, given.m ?? M_LIMITS.usual, M_LIMITS.least, M_LIMITS.most, reader)
  const elements = reader
    .entries(`the elements of ${what}`, given.elements)
    .map((entry) => elementOf(`element '${entry[0]}' of ${what}`, entry, quantization, reader))
  if (elements.length === 0) return []

  const dimensions = elements[0].values.length
  const misfit = elements.find(({ values }) => values.length !== dimensions)
  if (misfit) {
    const vector = `the vector of element '${misfit.name}' of ${what}`
    throw reader.wrong(vector, `of length ${dimensions}, as the first is`, [...misfit.values])
  }
  const inputDimensions =
    given.inputDimensions === undefined
      ? undefined
      : integerIn(`the inputDimensions of ${what}`, given.inputDimensions, 1, MOST_DIMENSIONS, reader)
  const projection = inputDimensions ? Projection.between(inputDimensions, dimensions) : undefined
  const create = projection || elements.some(({ scales }) => scales) ? restoration : additions
  return create(key, { quantization, dimensions, m, projection }, elements)
}
