import type { Handlers } from '../../engine/command'
import { error } from '../../engine/errors'

function disabled(): never {
  throw error('This instance has cluster support disabled')
}

export const clusterHandlers: Handlers = {
  readonly: disabled,
  readwrite: disabled,
  asking: disabled,
  'cluster|info': disabled,
}
