import { ensure } from '../support/collections.ts';
import type { Node } from '../syntax/node.ts';
import type { Syntax } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import { isSeparator } from './capture.ts';

/** What Semgrep lets a pattern leave out besides, by the kind of its parent. */
const LOOSELY_OPTIONAL: Readonly<Record<string, readonly string[]>> = {
  class: ['class_heritage'],
  class_declaration: ['class_heritage'],
  abstract_class_declaration: ['class_heritage'],
  class_heritage: ['extends_clause'],
  class_definition: ['argument_list'],
  if_statement: ['=initializer'],
  let_declaration: ['mutable_specifier'],
  method_declaration: ['=receiver'],
};

const tokenTests = new Map<Syntax, RegExp | undefined>();

function optionalTokensOf(syntax: Syntax): RegExp | undefined {
  return ensure(tokenTests, syntax, () =>
    syntax.optionalTokens ? new RegExp(`^(?:${syntax.optionalTokens})$`) : undefined,
  );
}

/** Whether a pattern may pass over this node in silence. */
export function isOptional({ language, leniency }: Attempt, parent: Node, node: Node): boolean {
  const { syntax } = language;
  if (node.isComment) return true;
  if (syntax.flat?.includes(parent.kind)) return node.kind === ',' && node.index === parent.children.length - 2;
  if (!node.isNamed)
    return isSeparator(node) || node.start === node.end || (optionalTokensOf(syntax)?.test(node.kind) ?? true);
  if (node.kind === 'jsx_text') return node.text.trim() === '';
  const isListed = (entry: string): boolean => entry === node.kind || (entry[0] === '=' && node.plays(entry.slice(1)));
  const loose = leniency && LOOSELY_OPTIONAL[parent.kind];
  return [syntax.optional?.['*'], syntax.optional?.[parent.kind], loose].some((list) => list?.some(isListed));
}
