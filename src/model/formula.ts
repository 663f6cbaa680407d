import type { KeyPath } from './errors.ts';

/** The logic of a Semgrep rule: each part gives ranges of a file with bound variables, and operators combine them. */
export type Formula =
  | { op: 'pattern'; text: string; at: KeyPath }
  | { op: 'regex'; regex: string }
  /** Its ranges only narrow those of its neighbours. */
  | { op: 'inside'; of: Formula }
  | { op: 'any'; of: Formula[] }
  | Conjunction;

/** With nothing in `of`, it narrows all of the text. */
export interface Conjunction {
  op: 'all';
  of: Formula[];
  not: Formula[];
  conditions: Condition[];
  /** Each entry narrows a range to the captures of these variables. */
  focus: string[][];
}

export type Condition =
  | { on: 'regex'; variable: string; regex: string; seesConstants: boolean }
  | { on: 'formula'; variable: string; formula: Formula; language?: { name: string; at: KeyPath } }
  /** Binds the variable to the range. */
  | { on: 'as'; variable: string }
  | { on: 'type'; variable: string; types: string[] }
  | { on: 'comparison'; expression: Expression; base?: number; strip: boolean };

/** A comparison, as data. */
export type Expression =
  | { is: 'value'; value: string | number | boolean }
  | { is: 'variable'; name: string }
  | { is: 'operation'; operator: string; operands: Expression[] };

/** Semgrep's options, by its own names, and whether each is on unless a rule says otherwise. */
export const LENIENCY = {
  ac_matching: true,
  arrow_is_function: true,
  attr_expr: true,
  commutative_boolop: false,
  constant_propagation: true,
  flddef_assign: false,
  implicit_deep_exprstmt: true,
  implicit_ellipsis: true,
  implicit_return: true,
  let_is_var: true,
  symbolic_propagation: false,
  symmetric_eq: false,
  vardef_assign: true,
  xml_attrs_implicit_ellipsis: true,
  xml_singleton_loose_matching: true,
};

export type Leniency = typeof LENIENCY;

/** The formula and all within it. */
export function partsOfFormula(formula: Formula): Formula[] {
  if (formula.op === 'pattern' || formula.op === 'regex') return [formula];
  const nested =
    formula.op === 'all' ? formula.conditions.flatMap((each) => (each.on === 'formula' ? each.formula : [])) : [];
  return [formula, ...[formula.of, formula.op === 'all' ? formula.not : [], nested].flat().flatMap(partsOfFormula)];
}

export function hasPattern(formula: Formula): boolean {
  if (formula.op === 'pattern' || formula.op === 'regex') return formula.op === 'pattern';
  return [formula.of].flat().some(hasPattern) || patternsOf(formula).length > 0;
}

export function patternsOf(formula: Formula): (Formula & { op: 'pattern' })[] {
  return partsOfFormula(formula).filter((each) => each.op === 'pattern');
}
