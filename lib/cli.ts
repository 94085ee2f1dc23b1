#!/usr/bin/env node
import { runCommandLine } from './controls/command-line'

runCommandLine(process.argv.slice(2)).catch((error: Error) => {
  console.error(`ioredis-double: ${error.message}`)
  process.exitCode = 1
})
