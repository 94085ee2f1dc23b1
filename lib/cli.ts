#!/usr/bin/env node
import { runCommandLine } from './controls/command-line'

void runCommandLine(process.argv.slice(2))
