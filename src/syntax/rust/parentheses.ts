import { operatorOf } from '../forms.ts';
import { type Node, walk } from '../node.ts';

const BLOCK_LIKE = /^(?:(?:if|match|loop|while|for)_expression|(?:unsafe_|async_|const_|try_)?block)$/;
/** These take all that follows them, or do not associate. */
const LOOSE = /^(?:(?:range|assignment|closure|return|break|yield)_expression|compound_assignment_expr)$/;
const OPERATION = /^(?:binary|unary|reference|range|type_cast|try|field|await|index|call)_expression$/;
const HEADED = /^(?:if|while|for|match)_expression$/;

/** Whether the grammar accepts an operand here that Rust would reject, or read as something else. */
export function needsParentheses(node: Node, origin?: Node): boolean {
  // `a.f()` calls a method, and `(a.f)()` the value of a field.
  if (origin && isMethod(node) && !isMethod(origin)) return true;
  return (
    fusesWithNeighbour(node) ||
    (isComparison(node) && isComparison(node.parent)) ||
    (LOOSE.test(node.kind) && OPERATION.test(`${node.parent?.kind}`) && !isEnclosed(node)) ||
    endsStatementEarly(node) ||
    isAmbiguousInLet(node) ||
    (isInHead(node) && opensBrace(node))
  );
}

function isMethod(node: Node): boolean {
  return node.field('field')?.kind === 'field_identifier' && node.next?.kind === 'arguments';
}

function isComparison(node: Node | undefined): boolean {
  return node?.kind === 'binary_expression' && /^(?:[=!<>]=|[<>])$/.test(operatorOf(node));
}

function isEnclosed({ parent, start }: Node): boolean {
  return parent?.children.some((mark) => '([{'.includes(mark.kind) && mark.start < start) ?? false;
}

/** The node, and those that it ends with. */
function rightEdgeOf(node: Node): Node[] {
  const last = node.children.at(-1);
  return last?.isNamed ? [node, ...rightEdgeOf(last)] : [node];
}

function fusesWithNeighbour(node: Node): boolean {
  const { source, start, end } = node;
  if (['<-', '&&', '||', '..'].includes(source.slice(start - 1, start + 1)) || source.slice(end - 1, end + 1) === '..')
    return true;
  // After a type, `<` opens its arguments.
  const endsInType = rightEdgeOf(node).some(({ kind }) => kind === 'type_cast_expression');
  return endsInType && /^\s*(?:[?[(]|\.(?!\.)|<(?!=))/.test(source.slice(end, end + 100));
}

/** At the start of a statement or an arm, a block is all of it. */
function endsStatementEarly(node: Node): boolean {
  let first = node;
  while (first.items[0]?.start === node.start && first.kind !== 'macro_invocation') first = first.items[0];
  let whole = node;
  while (whole.parent?.start === node.start && whole.parent.kind !== 'expression_statement') whole = whole.parent;
  const isBlock = BLOCK_LIKE.test(first.kind) || (first.kind === 'macro_invocation' && first.text.endsWith('}'));
  return isBlock && whole.end > first.end && /^(?:expression_statement|block|match_arm)$/.test(`${whole.parent?.kind}`);
}

/** The value of `let … else` cannot end in a brace. Neither it nor that of `if let` can be `&&` or `||`. */
function isAmbiguousInLet(node: Node): boolean {
  let value = node;
  while (value.parent?.end === node.end && !value.parent.kind.startsWith('let_')) value = value.parent;
  const binder = value.plays('value') ? value.parent : undefined;
  const isLazy = node === value && ['&&', '||'].includes(node.field('operator')?.kind ?? '');
  if (binder?.kind === 'let_condition') return isLazy || (node === value && LOOSE.test(node.kind));
  return binder?.kind === 'let_declaration' && !!binder.field('alternative') && (isLazy || node.text.endsWith('}'));
}

/** Between the keyword and the block of an `if`, a loop or a `match`, a brace opens that block. */
function isInHead(node: Node): boolean {
  for (let inner = node; inner.parent && !isEnclosed(inner); inner = inner.parent)
    if (HEADED.test(inner.parent.kind)) return inner.plays('condition') || inner.plays('value');
  return false;
}

function opensBrace(top: Node): boolean {
  let isFound = rightEdgeOf(top).some(({ kind }) => /^(?:return|break)_expression$/.test(kind));
  walk(top, (node) => {
    if (node !== top && isEnclosed(node)) return false;
    isFound ||= node.kind === 'struct_expression';
    return !isFound;
  });
  return isFound;
}
