import { double, pairs, type Reply } from '../../protocol/reply'
import type { ScoredMember } from '../../structures/sorted-set'

export const scoreReply = (score: number | undefined): Reply => (score === undefined ? null : double(score))

export function entriesReply(entries: readonly ScoredMember[], withScores: boolean): Reply {
  if (!withScores) return entries.map(({ member }) => member)
  const items: Reply[] = []
  for (const { member, score } of entries) items.push(member, double(score))
  return pairs(items)
}
