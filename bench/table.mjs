const shown = (value) =>
  typeof value === 'number'
    ? value.toLocaleString('en', { maximumFractionDigits: Math.abs(value) < 1 ? 2 : Math.abs(value) < 100 ? 1 : 0 })
    : (value ?? '')

/** Prints a table in Markdown. */
export function table(title, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.map(shown).join(' | ')} |`)
  console.log(`\n## ${title}\n\n${lines.join('\n')}`)
}
