/** The members of the engine that this feature uses. */
export type Needs = 'connect' | 'host' | 'isStopped' | 'log'
