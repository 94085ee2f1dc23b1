import { Op } from '../lua/bytecode'
import { type BuiltinCall, LuaFrame, positionAbove } from '../lua/frames'
import type { Machine } from '../lua/machine'
import { LuaTable } from '../lua/table'
import {
  Builtin,
  CallingBuiltin,
  CHECKPOINT,
  Closure,
  Coroutine,
  LuaError,
  type LuaValue,
  type Results,
  RuntimeFault,
  toStr,
  type Work,
} from '../lua/values'

function create(call: BuiltinCall): Coroutine {
  const body = call.at(1)
  if (!(body instanceof Closure)) throw call.badArgument(1, 'Lua function expected')
  return new Coroutine(body)
}

function coroutineArgument(call: BuiltinCall): Coroutine {
  const coroutine = call.at(1)
  if (!(coroutine instanceof Coroutine)) throw call.badArgument(1, 'coroutine expected')
  return coroutine
}

/** Runs a coroutine until it yields, returns or fails. Checkpoints pass through to the caller. */
function* resume(machine: Machine, coroutine: Coroutine, args: LuaValue[]): Work<LuaValue[] | LuaError> {
  if (coroutine.status !== 'suspended') return new LuaError(`cannot resume ${coroutine.status} coroutine`)
  const { frame, nesting, coroutine: resumer } = machine
  if (resumer) resumer.status = 'normal'
  coroutine.status = 'running'
  coroutine.baseNesting = nesting + 1
  machine.coroutine = coroutine
  machine.frame = coroutine.frame
  if (coroutine.work) machine.nesting++
  const work = (coroutine.work ??= machine.call(coroutine.body, args))

  let outcome: LuaValue[] | LuaError
  try {
    let step = work.next(args)
    for (; step.value === CHECKPOINT; step = work.next()) yield CHECKPOINT
    coroutine.status = step.done ? 'dead' : 'suspended'
    outcome = step.value
  } catch (thrown) {
    coroutine.status = 'dead'
    outcome = new LuaError(machine.errorValue(thrown))
  }
  coroutine.frame = machine.frame
  if (resumer) resumer.status = 'running'
  Object.assign(machine, { frame, nesting, coroutine: resumer })
  return outcome
}

function wrap(coroutine: Coroutine): CallingBuiltin {
  return new CallingBuiltin(function* (call) {
    const outcome = yield* resume(call.machine, coroutine, call.args)
    if (!(outcome instanceof LuaError)) return outcome
    const text = toStr(outcome.value)
    throw text === undefined ? outcome : new LuaError(positionAbove(call, 1) + text)
  })
}

function* yieldToResumer({ machine, parent, args }: BuiltinCall): Work<Results> {
  const isIterator = parent instanceof LuaFrame && parent.instruction.op === Op.IteratorCall
  if (isIterator || machine.coroutine?.baseNesting !== machine.nesting) {
    throw new RuntimeFault('attempt to yield across metamethod/C-call boundary')
  }
  return yield args
}

export function coroutineLibrary(): LuaTable {
  // The order of the fields decides that of `pairs`.
  const functions = {
    create: new Builtin(create),
    resume: new CallingBuiltin(function* (call) {
      const outcome = yield* resume(call.machine, coroutineArgument(call), call.args.slice(1))
      return outcome instanceof LuaError ? [false, outcome.value] : [true, ...outcome]
    }),
    running: new Builtin((call) => call.machine.coroutine),
    status: new Builtin((call) => coroutineArgument(call).status),
    wrap: new Builtin((call) => wrap(create(call))),
    yield: new CallingBuiltin(yieldToResumer),
  }
  return LuaTable.from(functions, Object.keys(functions).length)
}
