import type { Environment } from './environment'
import { areTimersFaked } from './fakes'
import { isSandboxed, isTornDown } from './sandbox'
import { TestTime } from './test-time'
import { watch } from './watchdog'

/** For a server inside a test, which may fake the date and the timers at any moment. */
export const testEnvironment: Environment = {
  time: new TestTime(),
  timers: () => globalThis,
  areTimersFaked,
  watch,
  keepsProcessAlive: isSandboxed,
  isOver: isTornDown,
}
