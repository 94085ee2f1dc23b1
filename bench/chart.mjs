const COLOURS = ['#bf8700', '#cf222e', '#8250df', '#4ac26b', '#116329', '#57606a']
const [WIDTH, LEFT, PLOT, BAR, GAP, TOP] = [760, 170, 540, 15, 34, 30]

const text = (left, top, words, more = '') => `<text x="${left.toFixed(0)}" y="${top}" ${more}>${words}</text>`

/** An SVG of bars on one linear scale. `rows` maps each heading to its values, in the order of `names`, with gaps. */
export function chart(title, names, rows) {
  const largest = Math.max(1, ...[...rows.values()].flat().filter((value) => value !== undefined))
  const rowHeight = names.length * BAR + GAP

  function bar(value, i, top) {
    const name = text(LEFT - 8, top + 11, names[i], 'text-anchor="end"')
    if (value === undefined) return name + text(LEFT, top + 11, 'cannot run these', 'fill="#57606a"')
    const width = (Math.max(value, 0) / largest) * PLOT
    const shape = `<rect x="${LEFT}" y="${top}" width="${width.toFixed(1)}" height="${BAR - 2}" fill="${COLOURS[i]}"/>`
    return name + shape + text(LEFT + width + 5, top + 11, Math.round(value).toLocaleString('en'))
  }

  const groups = [...rows].flatMap(([heading, values], row) => {
    const top = TOP + row * rowHeight + GAP - 8
    return [
      text(LEFT, top - 6, heading, 'font-weight="bold"'),
      ...values.map((value, i) => bar(value, i, top + i * BAR)),
    ]
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${TOP + rows.size * rowHeight + 4}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 20, title, 'font-size="14"'),
    ...groups,
    '</svg>\n',
  ].join('\n')
}
