import type { Reply } from '../../../protocol/reply'
import type { Label } from '../value/series'
import { seriesError } from './access'
import type { Options } from './options'
import { labelsReply } from './replies'

const MOST_SELECTED = 50
/** The options that end the list of SELECTED_LABELS. */
// prettier-ignore
const STOP_WORDS = [
  'withlabels', 'aggregation', 'limit', 'groupby', 'reduce', 'filter', 'filter_by_value', 'filter_by_ts', 'count',
]

/** Which labels a reply gives: all, or those named. */
export type ShownLabels = 'all' | readonly string[]

export function readShownLabels(options: Options): ShownLabels {
  const following = options.after('selected_labels')
  if (!following) return options.has('withlabels') ? 'all' : []
  if (options.has('withlabels')) throw seriesError('cannot accept WITHLABELS and SELECT_LABELS together')
  const end = following.findIndex((word) => STOP_WORDS.includes(word.toLowerCase()))
  const names = end < 0 ? following : following.slice(0, end)
  if (names.length > MOST_SELECTED) throw seriesError('reached max size for SELECT_LABELS')
  if (names.length === 0) throw seriesError('SELECT_LABELS should have at least 1 parameter')
  return names
}

export function shownLabelsReply(labels: readonly Label[], shown: ShownLabels): Reply {
  if (shown === 'all') return labelsReply(labels)
  const find = (name: string): Label | undefined => labels.find(([each]) => each.toLowerCase() === name.toLowerCase())
  return labelsReply(shown.map((name) => find(name) ?? [name, null]))
}
