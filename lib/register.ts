import { redirectEveryClient } from './client/redirect'

redirectEveryClient()
