import type { CommandRow } from '../../engine/commands/recorded-table'
import recorded from '../../recorded/modules/bf.json'

export const rows = recorded as CommandRow[]
