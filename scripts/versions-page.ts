// The parts of docs/versions.md and docs/differences.md that follow from data.
import { list } from '@ioredis/commands'
import { knownDifferences } from '../compat-suite/harness/other-versions'
import { profileOf } from '../lib/profiles'
import { VERSIONS } from '../lib/profiles/names'

function differences(): string {
  const versions = VERSIONS.filter((version) => knownDifferences.some((each) => each.versions.includes(version)))
  const sections = versions.map((version) => {
    const sentences = new Set(
      knownDifferences.filter((each) => each.versions.includes(version)).map((each) => each.difference),
    )
    return [`### ${version}`, '', ...Array.from(sentences, (sentence) => `- ${sentence}`)].join('\n')
  })
  return sections.join('\n\n')
}

function unknownMethods(): string {
  const names = list.filter((name) => !VERSIONS.some((version) => profileOf(version).commands.has(name)))
  return (
    names
      .toSorted()
      .map((name) => `\`${name}\``)
      .join(', ') + '.'
  )
}

const PARTS: Record<string, () => string> = { differences, 'unknown methods': unknownMethods }

/** The page, with each part between its two comments written anew. */
export function versionsPage(page: string): string {
  return page.replace(
    /(<!-- The (.+?), written by `npm run docs`\. -->)[^]*?(<!-- End\. -->)/g,
    (_, start, name, end) => [start, PARTS[name](), end].join('\n\n'),
  )
}
