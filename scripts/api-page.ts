// Writes docs/api.md from the declarations that the package ships, so it needs a build.
import { join, resolve } from 'node:path'
import ts from 'typescript'

const TYPES = join(__dirname, '../dist/types')
const ENTRY = join(TYPES, 'index.d.ts')
const MATCHERS = join(TYPES, 'runners/matcher-types.d.ts')
/** Their types only repeat those of ioredis, in ways that help no reader. */
const SHOWN_WITHOUT_TYPES = /[\\/]ioredis[\\/](passthrough(-types)?|cluster|sentinel-connector)\.d\.ts$/
const CLIENT_NAMES = ['Redis', 'RedisConstructor']

type Named = ts.Declaration & { name?: ts.Node }

const isOurs = (node: ts.Node) => resolve(node.getSourceFile().fileName).startsWith(TYPES)
const nameOf = (node: Named) => (ts.isConstructorDeclaration(node) ? 'constructor' : (node.name?.getText() ?? ''))

const oneLine = (text: string) =>
  text
    .replace(/\/\*\*[^]*?\*\//g, '')
    .replace(/^(export |declare |readonly )+|;$/g, '')
    .replace(/\s+/g, ' ')
    .replace(/; }/g, ' }')
    .replace(/^get (\w+)\(\)/, '$1')

/** Throws if there is none: an editor would then show nothing. */
function commentOf(node: Named, owner = ''): string {
  const text = ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.comment)
  if (!text) throw new Error(`${owner}${nameOf(node)} is public, and has no comment (${node.getSourceFile().fileName})`)
  return text.replace(/\s+/g, ' ')
}

const isOpaque = (node: Named) =>
  SHOWN_WITHOUT_TYPES.test(node.getSourceFile().fileName) || CLIENT_NAMES.includes(nameOf(node))

/** The exported declarations, and those that their types name. */
function publicDeclarations(checker: ts.TypeChecker, program: ts.Program): Map<string, Named> {
  const found = new Map<string, Named>()
  const add = (given: ts.Symbol | undefined) => {
    const symbol = given && given.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(given) : given
    const own = symbol?.declarations?.filter(isOurs) ?? []
    // A type and a value may share a name, and each needs its comment.
    const [declaration] = own.filter((each) => !ts.isModuleDeclaration(each) && !ts.isTypeParameterDeclaration(each))
    if (!declaration || found.has(nameOf(declaration))) return
    for (const each of own) if (!ts.isModuleDeclaration(each)) commentOf(each)
    found.set(nameOf(declaration), declaration)
    if (!isOpaque(declaration)) visit(declaration)
  }
  const visit = (node: ts.Node) => {
    if (ts.isTypeReferenceNode(node)) add(checker.getSymbolAtLocation(node.typeName))
    if (ts.isExpressionWithTypeArguments(node)) add(checker.getSymbolAtLocation(node.expression))
    ts.forEachChild(node, visit)
  }
  for (const file of [ENTRY, MATCHERS]) {
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!).forEach(add)
  }
  return found
}

/** A union of strings is spelled out, however it is declared. */
function aliasText(node: ts.TypeAliasDeclaration, checker: ts.TypeChecker): string {
  const type = checker.getTypeAtLocation(node)
  if (!type.isUnion() || !type.types.every((each) => each.isStringLiteral())) return oneLine(node.getText())
  return `type ${nameOf(node)} = ${type.types
    .map((each) => `'${each.value}'`)
    .sort()
    .join(' | ')}`
}

function entryOf(node: Named, checker: ts.TypeChecker): string {
  const name = nameOf(node)
  const parts = [`### ${name}`, commentOf(node)]
  if (isOpaque(node)) return parts.join('\n\n')
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node)) {
    const text = ts.isTypeAliasDeclaration(node) ? aliasText(node, checker) : oneLine(node.getText())
    return [parts[0], `\`${text}\``, parts[1]].join('\n\n')
  }
  const bases = node.heritageClauses?.flatMap(({ types }) => types.map((type) => type.getText())) ?? []
  for (const base of bases) parts.push(`It also has the members of \`${base}\`.`)
  const members = [...node.members].filter((member) => !nameOf(member).startsWith('#'))
  parts.push(members.map((each) => `- \`${oneLine(each.getText())}\`<br>${commentOf(each, `${name}.`)}`).join('\n'))
  return parts.filter(Boolean).join('\n\n')
}

const SECTIONS: [title: string, has: (node: Named) => boolean][] = [
  ['The client', (node) => /^(Redis|Cluster|RedisOptions|Double\w+|\w+View)$/.test(nameOf(node))],
  ['The rest of ioredis', isOpaque],
  ['Functions', ts.isFunctionDeclaration],
  ['Classes', ts.isClassDeclaration],
  ['Matchers', (node) => resolve(node.getSourceFile().fileName) === MATCHERS],
  ['Types', () => true],
]

/** The text of docs/api.md. */
export function apiPage(): string {
  const options = { types: [], lib: ['lib.es5.d.ts'], module: ts.ModuleKind.Preserve }
  const program = ts.createProgram([ENTRY, MATCHERS], options)
  const checker = program.getTypeChecker()
  const declarations = [...publicDeclarations(checker, program)].sort(([a], [b]) => (a < b ? -1 : 1))
  const sectionOf = (node: Named) => SECTIONS.find(([, has]) => has(node))![0]
  const section = (title: string) => [
    `## ${title}`,
    ...declarations.filter(([, node]) => sectionOf(node) === title).map(([, node]) => entryOf(node, checker)),
  ]
  const head = [
    '# API reference',
    '<!-- Written by `npm run docs` from the types and their comments. -->',
    'This page lists what `ioredis-double` adds to ioredis. Every other export of ioredis is here too, unchanged. ' +
      'The matchers come with [`ioredis-double/jest` and `ioredis-double/vitest`](setup.md).',
  ]
  const order = ['Functions', 'Classes', 'The client', 'Matchers', 'Types', 'The rest of ioredis']
  return [...head, ...order.flatMap(section)].join('\n\n') + '\n'
}
