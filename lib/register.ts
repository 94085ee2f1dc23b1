import { redirectEveryClient } from './clients/ioredis/redirect'
import { applyProjectSettings } from './runners/project-settings'

applyProjectSettings()
redirectEveryClient('new clients')
