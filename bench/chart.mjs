const COLOURS = ['#1a7f37', '#bf8700', '#8250df', '#cf222e']
const [WIDTH, LEFT, PLOT, BAR, DECADES] = [760, 210, 500, 11, 4]

const x = (microseconds) => LEFT + (Math.max(Math.log10(microseconds), 0.02) / DECADES) * PLOT
const text = (left, top, words, more = '') => `<text x="${left.toFixed(0)}" y="${top}" ${more}>${words}</text>`

/** An SVG of bars on a log scale. `rows` maps each workload to its microseconds, in the order of `names`. */
export function chart(names, rows) {
  const rowHeight = names.length * BAR + 12
  const bottom = 36 + rows.size * rowHeight
  const legend = names.map(
    (name, i) =>
      `<rect x="${LEFT + i * 125}" y="8" width="10" height="10" fill="${COLOURS[i]}"/>${text(LEFT + i * 125 + 14, 17, name)}`,
  )
  const grid = Array.from({ length: DECADES + 1 }, (_, power) => {
    const left = LEFT + (power / DECADES) * PLOT
    return `<path d="M${left} 30V${bottom}" stroke="#d0d7de"/>${text(left, bottom + 14, `${(10 ** power).toLocaleString('en')} µs`, 'text-anchor="middle"')}`
  })
  const bars = [...rows].flatMap(([workload, values], row) => [
    text(LEFT - 8, 36 + row * rowHeight + rowHeight / 2 - 2, workload, 'text-anchor="end"'),
    ...values.map(
      (value, i) =>
        `<rect x="${LEFT}" y="${36 + row * rowHeight + i * BAR}" width="${(x(value) - LEFT).toFixed(1)}" height="${BAR - 2}" fill="${COLOURS[i]}"/>`,
    ),
  ])
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 24}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...legend,
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n')
}
