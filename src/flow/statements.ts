import { argumentsOf } from '../syntax/functions.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { type Semantics, underlying } from '../syntax/semantics.ts';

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

/** The condition of an assertion. */
export function assertedBy(statement: Node, semantics: Semantics): Node | undefined {
  if (statement.kind === 'assert_statement') return statement.items[0];
  const opening = statement.source.slice(statement.start, statement.start + 12);
  return /^(?:assert(?:\.ok|!)?|ensure!|invariant)\(/.test(opening)
    ? argumentsOf(underlying(statement, semantics))[0]
    : undefined;
}

/** What the body of a function gives, if that is all that it does. */
export function soleResult(body: Node, semantics: Semantics): Node | undefined {
  const [only, more] = semantics.forms.get(body.kind) === 'sequence' ? body.items : [body];
  const result = only && semantics.forms.get(only.kind) === 'return' ? only.items[0] : only;
  return result && !more && !result.kind.endsWith('statement') ? underlying(result, semantics) : undefined;
}

const EXITS =
  /^(?:(?:process|sys)\.exit|os\.(?:Exit|_exit)|log\.(?:Fatal|Panic)(?:f|ln)?|(?:std::)?process::exit|(?:flask\.)?abort|ctx\.throw)\(/;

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
