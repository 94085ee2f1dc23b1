/** What an engine knows of the program around it. */
export interface Host {
  /** The absolute path of the configuration file, or empty. */
  configFile: string
  /** As INFO describes them. */
  listeners: readonly string[]
  /** Ends the process. Only the command line sets it: elsewhere SHUTDOWN is an outage. */
  exit?: () => void
}
