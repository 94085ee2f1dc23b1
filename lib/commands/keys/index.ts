import type { Handlers } from '../../engine/command'
import { databaseHandlers } from './databases'
import { expiryHandlers } from './expiry'
import { genericHandlers } from './generic'

export const keyHandlers: Handlers = { ...genericHandlers, ...expiryHandlers, ...databaseHandlers }
