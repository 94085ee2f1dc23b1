// What a running server says of its commands, in the shapes of lib/recorded/. It keeps facts and no prose.
const specOf = (search) => (search.type === 'unknown' ? undefined : search.spec)

export const categoriesOf = (categories) => categories.map((category) => category.slice(1)).join(' ')

function rows([name, arity, flags, first, last, step, categories, tips, keySpecs, subcommands], docs) {
  const { group, since = '', subcommands: subcommandDocs } = docs[name]
  const specs = keySpecs.map((spec) => [spec.flags.join(' '), specOf(spec.begin_search), specOf(spec.find_keys)])
  const row = [
    name.toLowerCase(),
    arity,
    flags.join(' '),
    [first, last, step],
    categoriesOf(categories),
    tips.join(' '),
  ]
  return [[...row, group, since, specs], ...subcommands.flatMap((subcommand) => rows(subcommand, subcommandDocs))]
}

export const byName = ([a], [b]) => (a < b ? -1 : 1)

export async function commandRows(redis) {
  const docs = await redis.call('COMMAND', 'DOCS')
  return (await redis.call('COMMAND')).flatMap((command) => rows(command, docs)).sort(byName)
}

function argumentRow({
  name,
  type,
  display_text,
  key_spec_index,
  token,
  since,
  deprecated_since,
  flags,
  arguments: parts,
}) {
  const shown = display_text === name ? undefined : display_text
  const facts = { display_text: shown, key_spec_index, token, since, deprecated_since, flags }
  if (parts) return [name, type, facts, parts.map(argumentRow)]
  return Object.values(facts).some((fact) => fact !== undefined) ? [name, type, facts] : [name, type]
}

function syntaxEntries([name, { module, doc_flags, deprecated_since, arguments: parts, subcommands = {} }]) {
  const syntax = { module, doc_flags, deprecated_since, arguments: parts?.map(argumentRow) }
  return [[name.toLowerCase(), syntax], ...Object.entries(subcommands).flatMap(syntaxEntries)]
}

/** As pairs of a name and its syntax. */
export async function syntaxes(redis) {
  return Object.entries(await redis.call('COMMAND', 'DOCS')).flatMap(syntaxEntries)
}

/** One member of a JSON object a line, so that a change shows well in a diff. */
export const linesOf = (entries) =>
  entries
    .map(([name, value]) => `"${name}":${JSON.stringify(value)}`)
    .sort()
    .join(',\n')
