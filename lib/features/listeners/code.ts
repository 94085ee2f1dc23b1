import type { Code } from '../../engine/handlers'
import { Listeners } from './listener'

export const code: Code<Listeners> = { start: (engine) => new Listeners(engine) }
