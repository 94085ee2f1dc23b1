import { settings } from '../controls/settings'
import { globalState } from '../runtime/global-state'
import type { Timing } from './line'
import { promptTiming } from './prompt-timing'

/** `explore` puts its own timing in place of the setting's. */
export const traffic = globalState<{ override: Timing | undefined }>('traffic', () => ({ override: undefined }))

let network: Timing | undefined

export function timingInForce(): Timing {
  if (traffic.override) return traffic.override
  if (settings.timing === 'prompt') return promptTiming
  return (network ??= (require('./network-timing') as typeof import('./network-timing')).networkTiming)
}
