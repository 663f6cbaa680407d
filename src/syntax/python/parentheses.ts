import { operatorOf } from '../forms.ts';
import { enclosing, type Node } from '../node.ts';
import { tokensOf } from '../tokens.ts';

/** How tightly Python's expressions bind. The grammar accepts many where Python wants a tighter one. */
const YIELD = 0;
const NAMED = 1;
const LAMBDA = 2;
const CONDITIONAL = 3;
const OR = 4;
const AND = 5;
const NOT = 6;
const COMPARISON = 7;
const ARITHMETIC = 8;
const AWAIT = 9;
const PRIMARY = 10;

const LEVELS: Readonly<Record<string, number>> = {
  yield: YIELD,
  named_expression: NAMED,
  lambda: LAMBDA,
  conditional_expression: CONDITIONAL,
  not_operator: NOT,
  comparison_operator: COMPARISON,
  binary_operator: ARITHMETIC,
  unary_operator: ARITHMETIC,
  await: AWAIT,
};

/** The loosest expression that each kind takes. Any other takes a lambda. */
const SLOTS: Readonly<Record<string, number>> = {
  parenthesized_expression: YIELD,
  assignment: YIELD,
  augmented_assignment: YIELD,
  expression_statement: YIELD,
  argument_list: NAMED,
  list: NAMED,
  set: NAMED,
  tuple: NAMED,
  if_statement: NAMED,
  elif_clause: NAMED,
  while_statement: NAMED,
  interpolation: CONDITIONAL,
  for_in_clause: OR,
  if_clause: OR,
  not_operator: NOT,
  comparison_operator: ARITHMETIC,
  binary_operator: ARITHMETIC,
  unary_operator: ARITHMETIC,
  await: PRIMARY,
};

const BRACKETED =
  /^(?:parenthesized_|argument_list|parameters|list$|list_comp|tuple|set|dictionary$|dictionary_comp|generator_|subscript|type_parameter)/;

/** Whether the grammar accepts an operand here that Python would reject, or read as something else. */
export function needsParentheses(node: Node, origin?: Node): boolean {
  // `with (a, b):` enters both.
  if (origin?.kind === 'tuple' && (node.kind === 'with_clause' || node.parent?.kind === 'with_item')) return true;
  if (!node.parent || /statement|definition|block|clause|module/.test(node.kind)) return false;
  if (levelOf(node) < slotOf(node, node.parent)) return true;
  // `:=` is no statement, and no value to assign.
  if (node.kind === 'named_expression' && /^expression_statement$|assignment$/.test(node.parent.kind)) return true;
  return hasBareLineEnd(node) && !enclosing(node, (each) => BRACKETED.test(each.kind) && each.start < node.start);
}

function levelOf(node: Node): number {
  if (node.kind === 'boolean_operator') return operatorOf(node) === 'or' ? OR : AND;
  return LEVELS[node.kind] ?? PRIMARY;
}

function slotOf(node: Node, parent: Node): number {
  const isLast = parent.items.at(-1) === node;
  switch (parent.kind) {
    case 'conditional_expression':
      return isLast ? LAMBDA : OR;
    case 'boolean_operator':
      return levelOf(parent);
    case 'list_splat':
    case 'dictionary_splat':
      return parent.parent?.kind === 'argument_list' ? LAMBDA : ARITHMETIC;
    default:
      return SLOTS[parent.kind] ?? LAMBDA;
  }
}

function hasBareLineEnd(node: Node): boolean {
  let [depth, end] = [0, node.start];
  for (const token of node.text.includes('\n') ? tokensOf(node) : []) {
    if (depth === 0 && /(?<!\\\r?)\n/.test(node.source.slice(end, token.start))) return true;
    depth += Number('([{'.includes(token.kind)) - Number(')]}'.includes(token.kind));
    end = token.end;
  }
  return false;
}
