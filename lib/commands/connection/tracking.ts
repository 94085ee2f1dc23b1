import type { Tracker, TrackingOptions } from '../../engine/clients/tracker'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { OK, record, set } from '../../protocol/reply'

type Needs = 'clients' | 'tracking'

interface Request {
  redirect: number
  readonly prefixes: string[]
  readonly switches: Set<'bcast' | 'optin' | 'optout' | 'noloop'>
}

function readRequest(call: Call<Needs>): Request {
  const request: Request = { redirect: 0, prefixes: [], switches: new Set() }
  while (call.hasMore) {
    if (call.remaining > 1 && call.accept('redirect')) {
      if (request.redirect !== 0) throw error('A client can only redirect to a single other client')
      request.redirect = call.integer()
      if (!call.engine.clients.has(request.redirect)) throw error('The client ID you want redirect to does not exist')
    } else if (call.accept('prefix')) request.prefixes.push(call.next())
    else request.switches.add(call.choice(['bcast', 'optin', 'optout', 'noloop']))
  }
  return request
}

function checkPrefixes(prefixes: readonly string[], existing: readonly string[]): void {
  const refuseOverlap = (prefix: string, others: readonly string[], kind: string): void => {
    const other = others.find((candidate) => candidate.startsWith(prefix) || prefix.startsWith(candidate))
    if (other === undefined) return
    throw error(
      `Prefix '${beforeNul(prefix)}' overlaps with ${kind} prefix '${beforeNul(other)}'. Prefixes for a single client must not overlap.`,
    )
  }
  prefixes.forEach((prefix, i) => {
    refuseOverlap(prefix, existing, 'an existing')
    refuseOverlap(prefix, prefixes.slice(i + 1), 'another provided')
  })
}

/** Checks a request against itself and against the tracking that is already on. */
function toOptions({ redirect, prefixes, switches }: Request, current: Tracker | undefined): TrackingOptions {
  const cannotSwitch = (what: string): Error =>
    error(
      `You can't switch ${what} before disabling tracking for this client, and then re-enabling it with a different mode.`,
    )
  const modes = (['bcast', 'optin', 'optout'] as const).filter((name) => switches.has(name))
  const mode = modes.at(0) ?? 'default'
  if (mode !== 'bcast' && prefixes.length > 0) throw error('PREFIX option requires BCAST mode to be enabled')
  if (current && (current.mode === 'bcast') !== (mode === 'bcast')) throw cannotSwitch('BCAST mode on/off')
  if (modes.length > 1) {
    throw error(
      mode === 'bcast'
        ? 'OPTIN and OPTOUT are not compatible with BCAST'
        : "You can't specify both OPTIN mode and OPTOUT mode",
    )
  }
  if (current && current.mode !== mode && current.mode !== 'default' && mode !== 'default') {
    throw cannotSwitch('OPTIN/OPTOUT mode')
  }
  return { mode, redirect, prefixes, ignoresOwnWrites: switches.has('noloop') }
}

function flagsOf({ mode, makesException, ignoresOwnWrites, isRedirectBroken }: Tracker): string[] {
  const flags = ['on']
  if (mode !== 'default') flags.push(mode)
  if (makesException && mode === 'optin') flags.push('caching-yes')
  if (makesException && mode === 'optout') flags.push('caching-no')
  if (ignoresOwnWrites) flags.push('noloop')
  if (isRedirectBroken) flags.push('broken_redirect')
  return flags
}

export const trackingHandlers: Handlers<Needs> = {
  'client|tracking'(call) {
    const { client, engine } = call
    const state = call.keyword()
    const request = readRequest(call)
    if (state === 'on') {
      const options = toOptions(request, client.tracker)
      if (!engine.traits.prefixesMayOverlap) checkPrefixes(options.prefixes, client.tracker?.prefixes ?? [])
      engine.tracking.enable(client, options)
    } else if (state === 'off') engine.tracking.disable(client)
    else throw syntaxError()
    return OK
  },

  'client|caching'(call) {
    const { tracker } = call.client
    if (!tracker) {
      throw error(
        'CLIENT CACHING can be called only when the client is in tracking mode with OPTIN or OPTOUT mode enabled',
      )
    }
    const answer = call.choice(['yes', 'no'])
    const mode = answer === 'yes' ? 'optin' : 'optout'
    if (tracker.mode !== mode) {
      throw error(
        `CLIENT CACHING ${answer.toUpperCase()} is only valid when tracking is enabled in ${mode.toUpperCase()} mode.`,
      )
    }
    tracker.makesException = true
    return OK
  },

  'client|getredir': ({ client }) => client.tracker?.redirect ?? -1,

  'client|trackinginfo': ({ client: { tracker } }) =>
    record({
      flags: set(tracker ? flagsOf(tracker) : ['off']),
      redirect: tracker?.redirect ?? -1,
      prefixes: tracker?.prefixes ?? [],
    }),
}
