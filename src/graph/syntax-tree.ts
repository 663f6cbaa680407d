import type { SgNode } from '@ast-grep/napi';
import { kindOf } from '../languages/ast-grep.ts';
import type { Source } from '../languages/source.ts';
import { locateNode } from '../languages/tree-facts.ts';
import type { Location } from '../model/report.ts';
import { shorten } from '../support/text.ts';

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

/** The nodes that a rule can name with `kind`, in the order of the file. */
export function syntaxTreeOf(source: Source): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  for (const block of source.blocks) {
    const pending: [SgNode, number, string | undefined][] = [[block.tree(), 0, undefined]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, depth, field] = next;
      const children = node.children().filter((child) => child.isNamed());
      const text = children.length === 0 ? shorten(node.text(), 80) : undefined;
      nodes.push({ kind: kindOf(node), depth, field, ...locateNode(source, block, node), text });
      const fields = children.length === 0 ? undefined : fieldsOf(node);
      for (const child of children.reverse()) pending.push([child, depth + 1, fields?.get(child.id())]);
    }
  }
  return nodes;
}

function fieldsOf(node: SgNode): Map<number, string> {
  return new Map(FIELDS.flatMap((field) => node.fieldChildren(field).map((child) => [child.id(), field] as const)));
}
