import type { Engine } from '../engine/engine'
import { LogLevel } from '../engine/log'
import type { Reply } from '../protocol/reply'

const LEVELS = [...Object.keys(LogLevel), 'nothing']

/** Escapes line breaks and terminal controls, so that a user's text cannot pass for another line of the log. */
export function onOneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (char) => {
    return char === '\n' ? '\\n' : `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`
  })
}

export function print(line: string): void {
  process.stdout.write(`${onOneLine(line)}\n`)
}

/** Prints the engine's log, as far as `loglevel` asks at the time. */
export function printLog(engine: Engine, label = ''): void {
  engine.log = (level, message) => {
    if (level < LEVELS.indexOf(engine.config.values.loglevel)) return
    print(`${label}${new Date().toISOString()} ${LEVELS[level]}: ${message}`)
  }
}

export function warnOfIgnored(engine: Engine, names: readonly string[]): void {
  if (names.length > 0)
    engine.log(LogLevel.warning, `These directives have no effect in ioredis-double: ${names.join(', ')}`)
}

/** Prints what MONITOR shows. It has no connection, so it needs no password and is in no list of clients. */
export function printCommands(engine: Engine, label = ''): void {
  const monitor = engine.newLocalClient()
  monitor.push = (line: Reply): void => print(label + (line as { text: string }).text)
  engine.observers.monitors.add(monitor)
}
