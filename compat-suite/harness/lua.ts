import type { Scenario } from './scenario'

/** A case that runs each line of `scripts` with EVAL. */
export const evalEach = (scripts: string) => async (t: Scenario) => {
  for (const script of scripts.split('\n')) if (script.trim()) await t.send(['EVAL', script.trim(), 0])
}
