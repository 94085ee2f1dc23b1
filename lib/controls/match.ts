/** Chooses commands. Every part that is given must hold. */
export interface CommandMatch {
  /** A name such as `'get'` or `'client|list'`, a glob such as `'{get,h*}'`, or a list of these. */
  command?: string | readonly string[]
  /** A Redis glob or a RegExp, to match any of the command's keys. */
  key?: string | RegExp
  db?: number
}
