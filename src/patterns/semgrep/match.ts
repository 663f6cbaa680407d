import { alwaysPrecedes } from '../../semantic/constants.ts';
import { isSameConstant } from '../../syntax/literals.ts';
import type { Node } from '../../syntax/node.ts';
import { isVariableName } from '../../syntax/semantics.ts';
import type { Branch, Shape } from '../../syntax/syntax.ts';
import type { Attempt } from '../attempt.ts';
import type { Capture } from '../capture.ts';
import { captureOf, type Next, type Trail, textIn } from '../capture.ts';
import { matchChildren } from '../lists.ts';
import { matchWithin } from '../statements.ts';

/** Matches that Semgrep makes between different sorts of node, once the shape itself has failed. */
export function matchLoosely(
  attempt: Attempt,
  shape: Shape,
  parent: Branch | undefined,
  node: Node,
  trail: Trail,
  next: Next,
): boolean {
  const { leniency } = attempt;
  if (!leniency || !node.isNamed || node.isComment || shape.type !== 'branch') return false;
  const [inner, value] = shape.children;
  if (shape.kind === 'expression_statement' && inner) {
    if (inner.type === 'variable')
      return isStatement(node, attempt) && attempt.bind(inner.name, captureOf(node), trail, next);
    if (inner.type === 'deep')
      return isStatement(node, attempt) && attempt.matchOutermost(inner, undefined, node, trail, next);
    if (matchWithin(attempt, shape, node, trail, next)) return true;
  }
  if (
    shape.kind === 'call_expression' &&
    node.kind === 'macro_invocation' &&
    inner?.type === 'variable' &&
    value?.type === 'branch'
  ) {
    const [, mark, tokens] = node.children;
    const name = textIn(node.source, { start: node.start, end: mark?.end ?? node.end });
    return (
      !!tokens?.island &&
      attempt.bind(inner.name, name, trail, (bound) =>
        matchChildren(attempt, value, tokens.island as Node, bound, next),
      )
    );
  }
  if (shape.kind === 'return_expression' && value && leniency.implicit_return && isReturned(node)) {
    return attempt.match(value, shape, node, trail, next);
  }
  // A statement that a pattern writes bare may be exported or decorated.
  const declaration =
    /^(?:export_statement|decorated_definition)$/.test(node.kind) && parent ? node.items.at(-1) : undefined;
  return declaration !== undefined && attempt.matchOutermost(shape, undefined, declaration, trail, next);
}

const NO_EXPRESSION =
  /statement$|declaration$|definition$|_item$|clause$|block$|body$|_list$|param|^(?:arguments|type|\w*type_\w+|\w+_type|pair|decorator|jsx_(?:opening|closing)_element|(?:property|field|package)_identifier|string_\w+|\w+_content|import_\w+|dotted_name|keyword_argument)$/;

/** What a pattern that is only a hole can match. */
export function isExpression({ model }: Attempt, node: Node): boolean {
  if (
    !node.isNamed ||
    !node.parent ||
    node.isComment ||
    (NO_EXPRESSION.test(node.kind) && !node.kind.endsWith('_expression'))
  )
    return false;
  if (!model?.scopes.semantics.names.includes(node.kind)) return true;
  const binding = model.scopes.bindingOf(node);
  return (
    isVariableName(node, model.scopes.semantics) &&
    !model.scopes.importAround(node) &&
    (!binding || /assignment|^update|^unary|^reference/.test(binding.binder.kind))
  );
}

/** To Semgrep, two pieces of code are the same if they have the same value, and two keys if they have the same name. */
export function isSameValue(attempt: Attempt, { node: a }: Capture, { node: b }: Capture): boolean {
  if (!attempt.leniency || !a || !b) return false;
  const [one, other] = [a, b].map((node) =>
    node.kind === 'property_identifier' ? ({ type: 'string', text: node.text } as const) : attempt.valueOf(node),
  );
  const isName = ({ kind }: Node): boolean => kind === 'identifier';
  return isSameConstant(one, other) && !(isName(a) && isName(b));
}

function isStatement({ kind, parent }: Node, { language }: Attempt): boolean {
  return (
    !!parent &&
    (!parent.parent ||
      /_statement$|_declaration$|^statement_block$/.test(kind) ||
      !!language.syntax.bodies?.includes(parent.kind))
  );
}

/** In Rust, the last expression of a function is its result. */
function isReturned(node: Node): boolean {
  if (
    /^(?:block|if_expression|match_expression|return_expression|expression_statement|else_clause|match_block|match_arm)$|_declaration$|_item$/.test(
      node.kind,
    )
  )
    return false;
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) {
    if (outer.kind === 'function_item' || outer.kind === 'closure_expression') return inner.plays('body');
    const isLast = outer.items.at(-1) === inner && outer.children.at(-1)?.kind !== ';';
    const isBranch = outer.kind === 'match_block' || (outer.kind === 'if_expression' && !inner.plays('condition'));
    if (
      !isBranch &&
      !(
        isLast &&
        /^(?:block|unsafe_block|else_clause|match_arm|match_expression|expression_statement)$/.test(outer.kind)
      )
    )
      return false;
  }
  return false;
}

/** With `symbolic_propagation`, a variable that gets one value stands for the expression that gave it. */
export function definitionOf({ leniency, model }: Pick<Attempt, 'leniency' | 'model'>, node: Node): Node | undefined {
  if (!leniency?.symbolic_propagation || !model || !isVariableName(node, model.scopes.semantics)) return undefined;
  const bindings = model.scopes.variableOf(node)?.bindings ?? [];
  const binding = bindings.some(({ name }) => name === node)
    ? undefined
    : bindings.findLast(({ binder }) => binder.end <= node.start);
  const isSure =
    binding &&
    binding.keys.length === 0 &&
    (bindings.length === 1 || alwaysPrecedes(binding.binder, node, model.scopes.semantics));
  return isSure && binding.place !== 'changed' && !/parameter|augmented/.test(binding.binder.kind)
    ? binding.value
    : undefined;
}
