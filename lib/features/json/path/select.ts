import { unsupported } from '../../../engine/errors'
import { toText } from '../../../protocol/bytes'
import { type Reserve, visitsAllowed } from '../limits'
import type { Regex } from '../regex/regex'
import type { Place } from '../value/changes'
import { compare } from '../value/compare'
import { bytesOf, childOf, isContainer, type Json, JsonArray, JsonObject, type Step } from '../value/json'
import type { Condition, Operand, Operator, Selector } from './syntax'

/** A value that a path has selected, with the way to it. */
export interface Match {
  readonly value: Json
  readonly parent?: Match
  readonly step?: Step
}

const MATCH_BYTES = 64

export function placeOf(match: Match): Place {
  const steps: Step[] = []
  for (let at = match; at.parent; at = at.parent) steps.push(at.step!)
  return steps.reverse()
}

const HOLDS: Record<Exclude<Operator, '=~'>, (order: number) => boolean> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}

class Search {
  private visitsLeft: number
  private lastPattern: string | undefined
  private lastRegex: Regex | undefined

  constructor(
    private readonly root: Json,
    private readonly reserve: Reserve | undefined,
  ) {
    this.visitsLeft = visitsAllowed(bytesOf(root))
  }

  run(start: Json, selectors: readonly Selector[]): Match[] {
    let matches: Match[] = [{ value: start }]
    for (let i = 0; i < selectors.length && matches.length > 0; i++) {
      const next: Match[] = []
      for (const match of matches) this.apply(selectors[i], match, next)
      matches = next
    }
    return matches
  }

  private count(): void {
    if (--this.visitsLeft < 0) throw unsupported('a JSON path that visits the values of a document so many times')
  }

  private visit(parent: Match, step: Step, value: Json): Match {
    this.count()
    this.reserve?.(MATCH_BYTES)
    return { value, parent, step }
  }

  private childrenOf(match: Match): Match[] {
    const { value } = match
    if (value instanceof JsonObject) return value.map((name, member) => this.visit(match, name, member))
    return value instanceof JsonArray ? value.values().map((item, index) => this.visit(match, index, item)) : []
  }

  private follow(match: Match, step: Step, found: Match[]): void {
    const child = childOf(match.value, step)
    if (child === undefined) this.count()
    else found.push(this.visit(match, step, child))
  }

  private apply(selector: Selector, match: Match, found: Match[]): void {
    const { value } = match
    const length = value instanceof JsonArray ? value.size : 0
    const fromStart = (index: number): number => (index < 0 ? index + length : index)
    switch (selector.kind) {
      case 'names':
        for (const name of selector.names) this.follow(match, name, found)
        return
      case 'indexes':
        for (const index of selector.indexes) this.follow(match, fromStart(index), found)
        return
      case 'slice': {
        const end = Math.min(fromStart(selector.end), length)
        for (let i = Math.max(fromStart(selector.start), 0); i < end; i += selector.step) this.follow(match, i, found)
        return
      }
      case 'children':
        for (const child of this.childrenOf(match)) found.push(child)
        return
      case 'descendants':
        found.push(match)
        for (const child of this.childrenOf(match)) this.apply(selector, child, found)
        return
      case 'filter':
        // Redis tests a scalar itself.
        for (const each of isContainer(value) ? this.childrenOf(match) : [match]) {
          if (this.holds(selector.condition, each.value)) found.push(each)
        }
    }
  }

  /** As in Redis, a path that selects several values has none. */
  private evaluate(operand: Operand, current: Json): Json | undefined {
    if (operand.kind === 'literal') return operand.value
    const matches = this.run(operand.kind === 'root' ? this.root : current, operand.selectors)
    return matches.length === 1 ? matches[0].value : undefined
  }

  private holds(condition: Condition, current: Json): boolean {
    this.count()
    switch (condition.kind) {
      case 'any':
        return condition.conditions.some((each) => this.holds(each, current))
      case 'all':
        return condition.conditions.every((each) => this.holds(each, current))
      case 'exists':
        return this.evaluate(condition.operand, current) !== undefined
      case 'comparison': {
        const left = this.evaluate(condition.left, current)
        const right = this.evaluate(condition.right, current)
        if (condition.operator === '=~') return this.isMatch(left, right)
        return HOLDS[condition.operator](left === undefined || right === undefined ? NaN : compare(left, right))
      }
    }
  }

  /** A pattern that is not valid matches nothing. */
  private isMatch(subject: Json | undefined, pattern: Json | undefined): boolean {
    if (typeof subject !== 'string' || typeof pattern !== 'string') return false
    if (pattern !== this.lastPattern) {
      const { compileRegex } = require('../regex/regex') as typeof import('../regex/regex')
      this.lastRegex = compileRegex(toText(pattern))
      this.lastPattern = pattern
    }
    return this.lastRegex?.test(toText(subject)) ?? false
  }
}

/** The matches, in Redis's order. Throws CommandError if there are too many. */
export function select(root: Json, selectors: readonly Selector[], reserve?: Reserve): Match[] {
  return new Search(root, reserve).run(root, selectors)
}
