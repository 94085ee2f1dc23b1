import type { CommandRow } from '../../engine/commands/recorded-table'
import recorded from '../../recorded/modules/timeseries.json'

export const rows = recorded as CommandRow[]
