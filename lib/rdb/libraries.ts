import { Opcode, type RdbFormat } from './format'
import { writePayload } from './payload'
import type { RdbWriter } from './writer'

/** The records of function libraries, in a file or in the payload of FUNCTION DUMP. */
export function writeLibraries(writer: RdbWriter, libraries: readonly string[]): void {
  for (const code of libraries) {
    writer.byte(Opcode.function)
    writer.string(code)
  }
}

/** The payload of FUNCTION DUMP. */
export const librariesToPayload = (libraries: readonly string[], format: RdbFormat): string =>
  writePayload((writer) => writeLibraries(writer, libraries), format)
