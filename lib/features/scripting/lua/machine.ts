import { ALL, BuiltinCall, type Frame, LuaFrame, TO_HOST } from './frames'
import { enterClosure, runFrames } from './interpreter'
import { callTarget } from './metamethods'
import { LuaTable } from './table'
import { Builtin, Closure, type Coroutine, LuaError, type LuaValue, RuntimeFault, type Work } from './values'

/** How deeply library functions and metamethods may call back into Lua. */
export const MAX_NESTING = 200

/** One Lua state. Lua calls Lua without JavaScript recursion, and every other call is `Work`, so a script can pause anywhere. */
export class Machine {
  readonly globals = LuaTable.unplaced()
  stringMetatable: LuaTable | undefined = undefined
  /** The running function. After a throw it is still the one that threw, until the error is caught. */
  frame: Frame | undefined = undefined
  coroutine: Coroutine | undefined = undefined
  nesting = 0
  /** The number of `xpcall` handlers in progress. */
  runningHandlers = 0
  /** Calls and loop iterations until the next checkpoint. */
  fuel = 0

  /** Forgets a script that has ended, or has been abandoned at a checkpoint. */
  unwind(): void {
    this.frame = this.coroutine = undefined
    this.nesting = this.runningHandlers = 0
  }

  /** Counts a call that would use the C stack in Redis. A coroutine cannot yield across one. */
  nest(): void {
    if (++this.nesting >= MAX_NESTING) throw new RuntimeFault('C stack overflow')
  }

  /** Calls a function, or a value with `__call`. It takes `args` over. */
  *call(callee: LuaValue, args: LuaValue[]): Work<LuaValue[]> {
    this.nest()
    const target = callTarget(this, callee, args)
    const caller = this.frame
    let results
    if (target instanceof Closure) {
      this.frame = enterClosure(this, caller, target, args, TO_HOST, ALL)
      for (results = runFrames(this); !Array.isArray(results); results = runFrames(this)) yield* results
    } else {
      const call = (this.frame = new BuiltinCall(caller, this, args))
      results = target instanceof Builtin ? target.run(call) : yield* target.run(call)
    }
    this.frame = caller
    this.nesting--
    return Array.isArray(results) ? results : [results]
  }

  /**
   * Like `call`, but returns an error. `onError` sees the error's value while `frame` is still the
   * function that raised it, and gives the value to return.
   */
  *protectedCall(
    callee: LuaValue,
    args: LuaValue[],
    onError?: (value: LuaValue) => Work<LuaValue>,
  ): Work<LuaValue[] | LuaError> {
    const { frame, nesting } = this
    try {
      return yield* this.call(callee, args)
    } catch (thrown) {
      const value = this.errorValue(thrown)
      this.nesting = nesting + 1
      this.runningHandlers++
      const error = new LuaError(onError ? yield* onError(value) : value)
      this.runningHandlers--
      this.frame = frame
      this.nesting = nesting
      return error
    }
  }

  /** What a script sees of something thrown. Anything else, a full heap or a bug, is thrown again: no `pcall` stops it. */
  errorValue(thrown: unknown): LuaValue {
    if (thrown instanceof LuaError) return thrown.value
    if (thrown instanceof RuntimeFault) {
      return (this.frame instanceof LuaFrame ? this.frame.position : '') + thrown.message
    }
    // JavaScript's own limits, on the length of a string and on its stack.
    const { name, message } = thrown as Error
    if (name === 'RangeError') return message.includes('call stack') ? 'stack overflow' : 'not enough memory'
    throw thrown
  }
}
