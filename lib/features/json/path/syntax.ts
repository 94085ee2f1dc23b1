import type { Json } from '../value/json'

/** One part of a path. It turns each value that was selected so far into none, one or several. */
export type Selector =
  | { readonly kind: 'names'; readonly names: readonly string[] }
  | { readonly kind: 'indexes'; readonly indexes: readonly number[] }
  | { readonly kind: 'slice'; readonly start: number; readonly end: number; readonly step: number }
  | { readonly kind: 'children' }
  /** The value itself, and all inside it. */
  | { readonly kind: 'descendants' }
  | { readonly kind: 'filter'; readonly condition: Condition }

export type Operand =
  | { readonly kind: 'literal'; readonly value: Json }
  | { readonly kind: 'root' | 'current'; readonly selectors: readonly Selector[] }

export type Operator = '==' | '!=' | '<' | '<=' | '>' | '>=' | '=~'

export type Condition =
  | { readonly kind: 'any' | 'all'; readonly conditions: readonly Condition[] }
  | { readonly kind: 'exists'; readonly operand: Operand }
  | { readonly kind: 'comparison'; readonly left: Operand; readonly operator: Operator; readonly right: Operand }
