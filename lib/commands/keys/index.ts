import type { Handlers } from '../../engine/command'
import { databaseHandlers } from './databases'
import { dumpHandlers } from './dump'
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
