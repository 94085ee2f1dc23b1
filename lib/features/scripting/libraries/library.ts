import type { BuiltinCall } from '../lua/frames'
import { Builtin, CallingBuiltin, type Results, type Work } from '../lua/values'

/** The most values that one library call can take or give. */
export const MAX_STACK_VALUES = 8000
/** About what a decoded number or short string takes in the heap. */
export const SCALAR_BYTES = 32

function wrapAll<Run, T>(functions: Record<string, Run>, wrap: (run: Run) => T): Record<string, T> {
  const wrapped: Record<string, T> = {}
  for (const name of Object.keys(functions)) wrapped[name] = wrap(functions[name])
  return wrapped
}

export function builtins(functions: Record<string, (call: BuiltinCall) => Results>): Record<string, Builtin> {
  return wrapAll(functions, (run) => new Builtin(run))
}

/** For functions that call back into Lua: write each as a generator. */
export function callingBuiltins(
  functions: Record<string, (call: BuiltinCall) => Work<Results>>,
): Record<string, CallingBuiltin> {
  return wrapAll(functions, (run) => new CallingBuiltin(run))
}
