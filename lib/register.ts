import { redirectEveryClient } from './clients/ioredis/redirect'

redirectEveryClient()
