import { argumentsOf, calleeOf } from '../syntax/functions.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { type Semantics, underlying } from '../syntax/semantics.ts';
import { plainText } from '../syntax/tokens.ts';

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
  return node.kind === 'let_declaration' ? node.field('alternative') : undefined;
}

/** The condition of an assertion. */
export function assertedBy(statement: Node, semantics: Semantics): Node | undefined {
  if (statement.kind === 'assert_statement') return statement.items[0];
  const call = underlying(statement, semantics);
  return /^(?:assert(?:\.ok)?|ensure|invariant)$/.test(calledName(call, semantics)) ? argumentsOf(call)[0] : undefined;
}

/** What a call or a macro calls, if that is a short name. Else it is empty. */
function calledName(call: Node, semantics: Semantics): string {
  const isCall = call.kind in semantics.calls || semantics.forms.get(call.kind) === 'macro';
  const callee = isCall ? calleeOf(call, semantics) : undefined;
  return callee && callee.end - callee.start < 1000 ? plainText(callee) : '';
}

const EXITS =
  /^(?:(?:process|sys)\.exit|os\.(?:Exit|_exit)|log\.(?:Fatal|Panic)(?:f|ln)?|(?:std::)?process::exit|(?:flask\.)?abort|ctx\.throw)$/;

/** Whether an expression never comes back. */
export function isPanic(expression: Node, semantics: Semantics): boolean {
  const name = calledName(expression, semantics);
  const isBuiltIn = semantics.forms.get(expression.kind) === 'macro' || semantics.returnsStatus === true;
  return EXITS.test(name) || (isBuiltIn && /^(?:panic|unreachable|todo|unimplemented|bail)$/.test(name));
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
