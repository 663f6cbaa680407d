import { alwaysPrecedes } from '../../syntax/constants.ts';
import { descendants, type Node } from '../../syntax/node.ts';
import { isVariableName } from '../../syntax/semantics.ts';
import type { Branch, Shape } from '../../syntax/syntax.ts';
import type { Attempt } from '../attempt.ts';
import { captureOf, type Next, type Trail } from '../capture.ts';

const SIMPLE_STATEMENT =
  /^(?:(?:expression|return|throw|raise|assert|assignment|export|go|defer|send|print)_statement|(?:lexical|variable|short_var|var|const|let)_declaration)$/;

/** Matches that Semgrep makes between different sorts of node, once the shape itself has failed. */
export function matchLoosely(
  attempt: Attempt,
  shape: Shape,
  parent: Branch | undefined,
  node: Node,
  trail: Trail,
  next: Next,
): boolean {
  const { leniency, language } = attempt;
  if (!leniency || !node.isNamed || node.isComment || shape.type !== 'branch') return false;
  const [inner, value] = shape.children;
  if (shape.kind === 'expression_statement' && inner) {
    if (inner.type === 'variable')
      return isStatement(node, attempt) && attempt.bind(inner.name, captureOf(node), trail, next);
    if (inner.type === 'deep')
      return isStatement(node, attempt) && attempt.matchOutermost(inner, undefined, node, trail, next);
    const { bodies = [] } = language.syntax;
    // A statement that is an expression stands for any that holds it.
    const isSimple = SIMPLE_STATEMENT.test(node.kind) || (language.id === 'rust' && node.parent?.kind === 'block');
    const enters = (each: Node): boolean =>
      !bodies.includes(each.kind) && (leniency.implicit_deep_exprstmt || each === node);
    for (const part of isSimple ? descendants(node, enters) : []) {
      if (part.isNamed && attempt.matchOutermost(inner, shape, part, trail, next)) return true;
    }
  }
  if (shape.kind === 'return_expression' && value && leniency.implicit_return && isReturned(node)) {
    return attempt.match(value, shape, node, trail, next);
  }
  // A statement that a pattern writes bare may be exported or decorated.
  const declaration =
    /^(?:export_statement|decorated_definition)$/.test(node.kind) && parent ? node.items.at(-1) : undefined;
  return declaration !== undefined && attempt.matchOutermost(shape, undefined, declaration, trail, next);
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
export function definitionOf({ leniency, meaning }: Attempt, node: Node): Node | undefined {
  if (!leniency?.symbolic_propagation || !meaning || !isVariableName(node, meaning.scopes.semantics)) return undefined;
  const sites = meaning.scopes.variableOf(node)?.sites ?? [];
  const site = sites.some(({ name }) => name === node)
    ? undefined
    : sites.findLast(({ binder }) => binder.end <= node.start);
  const isSure = site && site.keys.length === 0 && (sites.length === 1 || alwaysPrecedes(site.binder, node));
  return isSure && site.place !== 'changed' && !/parameter|augmented/.test(site.binder.kind) ? site.value : undefined;
}
