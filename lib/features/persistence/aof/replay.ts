import type { Client } from '../../../engine/clients/client'
import { findByAnyName, Flag } from '../../../engine/commands/command'
import type { Uses } from '../../../engine/handlers'
import { CommandError } from '../../../protocol/reply'
import { LF } from '../../../protocol/request-parser'
import { looksLikeRdb } from '../../../rdb/file'
import { CorruptData } from '../../../rdb/format'
import { fromRdb } from '../dataset'
import type { Needs } from '../needs'

const HASH = 35
const MAX_HEADER_BYTES = 24

/** Reads commands from a log. Unlike a client, a log may hold only RESP arrays and `#` annotations. */
class LogReader {
  /** Whether the bytes ended between two commands. */
  hasEndedCleanly = false

  constructor(
    private readonly bytes: Buffer,
    public offset: number,
  ) {}

  /** The next command, or undefined where the bytes end, which may be in the middle of one. */
  next(): string[] | undefined {
    while (this.bytes[this.offset] === HASH) {
      const end = this.bytes.indexOf(LF, this.offset)
      if (end < 0) return undefined
      this.offset = end + 1
    }
    this.hasEndedCleanly = this.offset === this.bytes.length
    const count = this.header('*')
    if (count === 0) throw this.malformed()
    const argv: string[] = []
    while (count !== undefined && argv.length < count) {
      const end = (this.header('$') ?? Infinity) + this.offset
      if (end + 2 > this.bytes.length) return undefined
      argv.push(this.bytes.toString('latin1', this.offset, end))
      if (this.bytes.toString('latin1', (this.offset = end), end + 2) !== '\r\n') throw this.malformed()
      this.offset += 2
    }
    return count === undefined ? undefined : argv
  }

  private header(marker: string): number | undefined {
    const text = this.bytes.toString('latin1', this.offset, this.offset + MAX_HEADER_BYTES)
    const match = /^(.)(\d+)\r\n/.exec(text)
    if (match?.[1] === marker) {
      this.offset += match[0].length
      return Number(match[2])
    }
    if (text === '' || (text.length < MAX_HEADER_BYTES && text[0] === marker && /^.\d*\r?$/.test(text)))
      return undefined
    throw this.malformed()
  }

  private malformed(): CorruptData {
    return new CorruptData(`there is no well-formed command at byte ${this.offset}`)
  }
}

function apply(engine: Uses<Needs>, client: Client, argv: readonly string[]): void {
  const { dispatcher, databases, commands } = engine
  const outcome = dispatcher.replay(client, argv)
  // The writes that follow would land in the wrong database.
  if (outcome instanceof CommandError && findByAnyName(commands, argv)?.name === 'select')
    throw new CorruptData(
      `it selects database ${JSON.stringify(argv[1].slice(0, 50))}, and 'databases' is ${databases.length}`,
    )
}

/**
 * Applies one file of a log, within the present unit. Returns the length of the part that is whole,
 * which leaves out a last command that is cut off and a transaction that has no EXEC. Throws CorruptData.
 */
export function replay(engine: Uses<Needs>, bytes: Buffer): number {
  const reader = new LogReader(bytes, looksLikeRdb(bytes) ? fromRdb(engine, bytes, true) : 0)
  const client = engine.newLocalClient()
  let whole = reader.offset
  let queue: string[][] | undefined
  for (let argv = reader.next(); argv; argv = reader.next()) {
    const command = findByAnyName(engine.commands, argv)
    // No log records administration, and replaying it could overwrite files or end the process.
    const isAdministration = command?.has(Flag.admin) && !command.has(Flag.write)
    if (!command || !engine.handlers.handlerOf(command) || isAdministration || !command.acceptsLength(argv.length)) {
      throw new CorruptData(
        `the command ${JSON.stringify(argv[0].slice(0, 50))} before byte ${reader.offset} is one that ioredis-double cannot run`,
      )
    }
    if (command.name === 'multi') queue ??= []
    else if (queue && command.name !== 'exec') queue.push(argv)
    else {
      for (const each of queue ?? [argv]) apply(engine, client, each)
      queue = undefined
      whole = reader.offset
    }
  }
  return !queue && reader.hasEndedCleanly ? bytes.length : whole
}
