import type { SgNode } from '@ast-grep/napi';
import type { Location } from '../model/report.ts';
import { locateNode } from '../modules/tree-facts.ts';
import { ensure } from '../support/collections.ts';
import { shorten } from '../support/text.ts';
import { kindOf } from '../syntax/ast-grep.ts';
import type { Source } from '../syntax/source.ts';

/** A named node. The list is flat, so that no depth of nesting can overflow a stack. */
export interface SyntaxNode extends Location {
  kind: string;
  depth: number;
  /** The field of its parent that holds it. */
  field?: string;
  /** Given for leaves. */
  text?: string;
}

/** ast-grep does not tell a node's field, so each parent is asked for those that the grammars have. */
const FIELDS = `alias alternative argument arguments attribute body bounds capacity cause channel close_tag code
  communication condition consequence constraint constructor declaration declarator decorator default default_type
  definition element end expression field finalizer format_specifier function guard handler increment index index_type
  init initializer key kind label left length list macro member method module module_name name object open_tag operand
  operator optional_chain package parameter parameters path pattern property receiver result return_type right scope sign
  source start subject subscript superclass superclasses tag trait type type_arguments type_parameters update value`.split(
  /\s+/,
);

type Pending = [node: SgNode, kind: string, depth: number, field?: string];

/** The nodes that a rule can name with `kind`, in the order of the file. */
export function syntaxTreeOf(source: Source): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  for (const block of source.blocks) {
    // Nodes with the same kinds of children come from one production, so only the first of them is asked.
    const fieldsByShape = new Map<string, (string | undefined)[]>();
    const root = block.raw();
    const pending: Pending[] = [[root, kindOf(root), 0]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, kind, depth, field] = next;
      const children = node.children();
      const kinds = children.map(kindOf);
      const fields = ensure(fieldsByShape, `${kind} ${kinds.join(' ')}`, () => fieldsOf(node, children));
      const named = children.flatMap((child, index): Pending[] =>
        child.isNamed() ? [[child, kinds[index] ?? '', depth + 1, fields[index]]] : [],
      );
      const text = named.length === 0 ? shorten(node.text(), 80) : undefined;
      nodes.push({ kind, depth, field, ...locateNode(source, block, node), text });
      for (const child of named.reverse()) pending.push(child);
    }
  }
  return nodes;
}

function fieldsOf(node: SgNode, children: readonly SgNode[]): (string | undefined)[] {
  const byId = new Map(
    FIELDS.flatMap((field) => node.fieldChildren(field).map((child) => [child.id(), field] as const)),
  );
  return children.map((child) => byId.get(child.id()));
}
