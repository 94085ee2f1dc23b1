import type { Handlers } from '../../engine/commands/command'
import { databaseHandlers } from './databases'
import { dumpHandlers } from '../../features/persistence/commands/dump'
import { expiryHandlers } from './expiry'
import { genericHandlers } from './generic'
import { objectHandlers } from './object'
import { transferHandlers } from './transfer'

export const keyHandlers: Handlers = {
  ...genericHandlers,
  ...expiryHandlers,
  ...databaseHandlers,
  ...objectHandlers,
  ...transferHandlers,
  ...dumpHandlers,
}
