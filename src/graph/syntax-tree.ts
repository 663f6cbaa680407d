import type { Location } from '../model/report.ts';
import { ensure, lazy } from '../support/collections.ts';
import { shorten } from '../support/text.ts';
import { enclosing, type Node, smallestAround } from '../syntax/node.ts';
import type { Source } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { parseCode } from '../syntax/tree-sitter.ts';

/** A named node. The list is flat, so that no depth of nesting can overflow a stack. */
export interface SyntaxNode extends Location {
  kind: string;
  depth: number;
  /** The field of its parent that holds it. */
  field?: string;
  /** Given for leaves. */
  text?: string;
}

/** A node that comes from ast-grep does not know its field, so it is asked for those that the grammars have. */
const FIELDS = `alias alternative argument arguments attribute body bounds capacity cause channel close_tag code
  communication condition consequence constraint constructor declaration declarator decorator default default_type
  definition element end expression field finalizer format_specifier function guard handler increment index index_type
  init initializer key kind label left length list macro member method module module_name name object open_tag operand
  operator optional_chain package parameter parameters path pattern property receiver result return_type right scope sign
  source start subject subscript superclass superclasses tag trait type type_arguments type_parameters update value`.split(
  /\s+/,
);

type Pending = [node: Node, depth: number, field?: string];

/** The named nodes of the tree that patterns see, in the order of the file. */
export function syntaxTreeOf(source: Source): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  for (const block of source.blocks) {
    // oxc's roles are more than the grammar's fields, and a rule can name only those.
    const grammarRoot = lazy(() => parseCode(block.grammar, block.text, source.text, block.start).root);
    const twinOf = (node: Node): Node =>
      languageOfGrammar(block.grammar).isScript ? twinIn(grammarRoot(), node) : node;
    // Nodes with the same kinds of children come from one production, so only the first of them is asked.
    const fieldsByShape = new Map<string, (string | undefined)[]>();
    const pending: Pending[] = [[block.tree().root, 0]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, depth, field] = next;
      const { kind, children } = node;
      const fields = ensure(fieldsByShape, [node, ...children].map((each) => `${each.kind} ${each.role}`).join(), () =>
        children.map(twinOf).map((child) => child.role ?? FIELDS.find((role) => child.plays(role))),
      );
      const named = children.flatMap((child, index): Pending[] =>
        child.isNamed ? [[child.island ?? child, depth + 1, fields[index]]] : [],
      );
      const text = named.length === 0 ? shorten(node.text, 80) : undefined;
      nodes.push({ kind, depth, field, ...source.lines().locate(node), text });
      for (const child of named.reverse()) pending.push(child);
    }
  }
  return nodes;
}

function twinIn(root: Node, node: Node): Node {
  const inner = smallestAround(root, node);
  const twin = inner.kind === node.kind ? inner : enclosing(inner, ({ kind }) => kind === node.kind);
  return twin ?? node;
}
