import { words } from '../support/text.ts';
import type { Node } from './node.ts';

/** What a kind of statement does to the order in which code runs. Only a `switch` can be left by `break`. */
const CONTROL = [
  'sequence',
  'if',
  'loop',
  'do',
  'each',
  'switch',
  'match',
  'try',
  'label',
  'return',
  'throw',
  'break',
  'continue',
  'goto',
] as const;

/**
 * What a kind of expression makes of its parts. `through` has the value of its operand, `test` is true or false,
 * `choice` is one of two, `keyword` is a named argument, and `inert` has no value, as a type has none.
 */
type ValueForm =
  | 'through'
  | 'record'
  | 'list'
  | 'spread'
  | 'index'
  | 'choice'
  | 'test'
  | 'operation'
  | 'keyword'
  | 'comprehension'
  | 'delete'
  | 'yield'
  | 'macro'
  | 'self'
  | 'class'
  | 'inert';

export type Form = (typeof CONTROL)[number] | ValueForm;

export function isControl(form: Form | undefined): boolean {
  return (CONTROL as readonly unknown[]).includes(form);
}

/** By kind, from lists of kinds by form. */
export function formsOf(kinds: Partial<Record<Form, string>>): ReadonlyMap<string, Form> {
  return new Map(
    Object.entries(kinds).flatMap(([form, list]) => words(list).map((kind) => [kind, form as Form] as const)),
  );
}

export function operatorOf(operation: Node): string {
  return operation.children.find(({ isNamed }) => !isNamed)?.kind ?? '';
}

/** Whether an operation only tells something about its operands. */
export function isTest(operation: Node): boolean {
  return /^(?:[!=]==?|[<>]=?|!|in|instanceof|typeof|void|delete)$/.test(operatorOf(operation));
}

/** The two values of a `choice`. Python writes its condition between them. */
export function branchesOf({ kind, items }: Node): Node[] {
  return items.filter((_, at) => at !== (kind === 'conditional_expression' ? 1 : 0));
}
