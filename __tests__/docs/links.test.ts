import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const root = join(__dirname, '../..')
const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
)

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^```[^]*?^```/gm, '')

/** As GitHub makes them. */
const anchorsOf = (path: string) =>
  Array.from(proseOf(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

const linksOf = (page: string) =>
  Array.from(
    proseOf(join(root, page))
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/]\((?!https:)([^)]+)\)/g),
    ([, link]) => link,
  )

test.each(pages)('the links of %s lead somewhere', (page) => {
  const isBroken = (link: string) => {
    const [file, anchor] = link.split('#')
    const target = file ? join(root, dirname(page), file) : join(root, page)
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor))
  }
  expect(linksOf(page).filter(isBroken)).toEqual([])
})

test('the README leads to every page', () => {
  const linked = linksOf('README.md').map((link) => join(link.split('#')[0]))
  expect(pages.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([])
})
