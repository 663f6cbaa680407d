import { descendants, type Node } from '../syntax/node.ts';
import type { Semantics } from '../syntax/semantics.ts';

/** What stands before and after the colon or the arrow of a case. */
export function partsOfCase(clause: Node): { head: Node[]; body: Node[] } {
  const split = clause.children.find(({ kind }) => kind === ':' || kind === '=>')?.start ?? clause.end;
  const { items } = clause;
  return { head: items.filter(({ end }) => end <= split), body: items.filter(({ start }) => start > split) };
}

export function ownLabel({ items: [first] }: Node): string | undefined {
  return first && /^(?:label|label_name|statement_identifier)$/.test(first.kind) ? first.text : undefined;
}

export function elseOfLet(node: Node): Node | undefined {
  return node.kind === 'let_declaration' && node.text.includes('else') ? node.field('alternative') : undefined;
}

const EXITS =
  /^(?:(?:process|sys)\.exit|os\.(?:Exit|_exit)|log\.(?:Fatal|Panic)(?:f|ln)?|(?:std::)?process::exit|(?:flask\.)?abort)\(/;

/** Whether an expression never comes back. */
export function isPanic(expression: Node, { forms, sharesVariables, calls }: Semantics): boolean {
  if (expression.kind in calls && EXITS.test(expression.source.slice(expression.start, expression.start + 24)))
    return true;
  const isBuiltIn =
    forms.get(expression.kind) === 'macro' || (sharesVariables && expression.kind === 'call_expression');
  return !!isBuiltIn && /^(?:panic|unreachable|todo|unimplemented|bail)$/.test(expression.items[0]?.text ?? '');
}

/** Only names and literals, and what assigns or returns them, cannot. */
export function mayThrow(statement: Node): boolean {
  for (const { kind, isNamed } of descendants(statement)) {
    if (
      isNamed &&
      /call|new_|member|attribute|subscript|await|yield|import|operator|binary|assert|pattern_list|with_/.test(kind)
    )
      return true;
  }
  return false;
}
