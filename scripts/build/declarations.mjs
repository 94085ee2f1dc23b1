// Writes dist/types/.
import { readdirSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import ts from 'typescript'
import { lib, root, write } from './files.mjs'

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
const entries = readdirSync(lib).filter((name) => /\.m?ts$/.test(name))
const program = ts.createProgram(
  entries.map((name) => join(lib, name)),
  { ...options, noCheck: true },
)
const declared = new Set()

/** The names of an entry's values, found without running it: some entries only run inside a test runner. */
export function exportsOf(source) {
  const checker = program.getTypeChecker()
  const module = checker.getSymbolAtLocation(program.getSourceFile(source))
  return module ? checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map((symbol) => symbol.name) : []
}

/** Writes the declarations of one file and of those it refers to, so the engine's stay out of the package. */
export function writeDeclarations(source) {
  if (declared.has(source)) return
  declared.add(source)
  const onEmit = (path, text) => {
    write(path, text.trimEnd())
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue
      writeDeclarations(
        resolve(ts.resolveModuleName(fileName, source, options, ts.sys).resolvedModule.resolvedFileName),
      )
    }
  }
  const outputs = []
  const { diagnostics } = program.emit(
    program.getSourceFile(source),
    (...output) => outputs.push(output),
    undefined,
    true,
  )
  if (diagnostics.length > 0) {
    throw new Error(`${relative(root, source)}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`)
  }
  for (const [path, text] of outputs) onEmit(path, text)
}
