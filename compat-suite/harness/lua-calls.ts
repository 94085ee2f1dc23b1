import type { Relaxation } from './relaxations'
import type { Scenario } from './scenario'

const SHOW = `local function show(...)
  local shown = {...}
  for i = 1, select('#', ...) do
    local value = shown[i]
    if type(value) == 'number' then shown[i] = value ~= value and 'NaN' or string.format('%.17g', value)
    elseif type(value) == 'string' then shown[i] = '"' .. value .. '"'
    elseif type(value) == 'boolean' or value == nil then shown[i] = tostring(value)
    else shown[i] = type(value) end
  end
  return shown
end`.replace(/\s+/g, ' ')

/**
 * Observes every value of a line of Lua, or its error. The line is a list of expressions, or statements
 * with a `return`. Numbers keep all their digits, but a NaN loses its sign, which JavaScript does not keep.
 */
export function evaluate(t: Scenario, line: string, relaxation?: Relaxation): Promise<unknown> {
  const body = /^(local|do|for) /.test(line) ? line : `return ${line}`
  return t.send(['EVAL', `${SHOW} return show(pcall(function() ${body} end))`, 0], relaxation, line)
}

/** A case that evaluates each line in turn. */
export const evaluating = (lines: string, relaxation?: Relaxation) => async (t: Scenario) => {
  for (const line of lines.split('\n')) if (line.trim()) await evaluate(t, line.trim(), relaxation)
}
