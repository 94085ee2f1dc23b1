/** A frame of the stack. A name is empty where the runtime knows none. */
export interface Caller {
  readonly file: string
  readonly typeName: string
  readonly functionName: string
}

/** The functions that are running, the innermost first, from the one that asks. It reads no source map. */
export function callers(limit: number): Caller[] {
  const { prepareStackTrace, stackTraceLimit } = Error
  const holder: { stack?: unknown } = {}
  try {
    Error.stackTraceLimit = limit
    Error.prepareStackTrace = (_error, sites) => sites
    Error.captureStackTrace(holder, callers)
    const sites = Array.isArray(holder.stack) ? (holder.stack as NodeJS.CallSite[]) : []
    return sites.map((site) => ({
      file: site.getFileName()?.replaceAll('\\', '/') ?? '',
      typeName: site.getTypeName() ?? '',
      functionName: site.getFunctionName() ?? '',
    }))
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  }
}
