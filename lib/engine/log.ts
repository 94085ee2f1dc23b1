export const LogLevel = { debug: 0, verbose: 1, notice: 2, warning: 3 } as const

/** Takes one of a server's log lines. */
export type Log = (level: number, message: string) => void
