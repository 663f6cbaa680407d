import { contains } from '../../model/span.ts';
import { operatorOf } from '../../syntax/forms.ts';
import { argumentsOf, callOf, isFunction, lastName, signatureOf } from '../../syntax/functions.ts';
import { descendants, type Node } from '../../syntax/node.ts';
import { underlying } from '../../syntax/semantics.ts';
import { offsetsOf } from '../../syntax/words.ts';
import type { Clause, Rethrow, Site } from '../facts.ts';
import { Use } from '../facts.ts';
import type { Reading } from './reading.ts';

/** Where an exception would go from some place in a function. */
export interface Catching {
  guard: number;
  /** The clause in which the place stands, with the name that it gives to what it caught. */
  handling?: { clause: Clause; name?: string; body: Node };
}

function typesIn(reading: Reading, written: Node | undefined): number[] {
  const node = written && underlying(written, reading.semantics);
  if (!node) return [];
  return node.kind === 'tuple' ? node.items.flatMap((each) => typesIn(reading, each)) : [reading.termOf(node)];
}

/** For a `try`, or Python's `with suppress(…)`: what holds within each of its parts. */
export function guardsOf(reading: Reading, statement: Node, around: Catching): Map<Node, Catching> | undefined {
  const { guards } = reading.facts;
  const body = statement.field('body');
  const parts = new Map<Node, Catching>();
  const clauses: Clause[] = [];
  for (const part of statement.items) {
    if (/^(?:catch|except\w*)_clause$/.test(part.kind)) {
      const [head, block = head] = part.items.length > 1 ? part.items : [undefined, part.items[0]];
      const [type, alias] = head?.kind === 'as_pattern' ? head.items : [head];
      const clause = { types: part.kind === 'catch_clause' ? [] : typesIn(reading, type), rethrows: [] };
      clauses.push(clause);
      parts.set(part, {
        guard: around.guard,
        handling: { clause, name: (part.kind === 'catch_clause' ? head : alias)?.text, body: block ?? part },
      });
    } else if (part.kind === 'with_clause') {
      const calls = part.items
        .flatMap(({ items }) => items)
        .filter(({ kind, text }) => kind === 'call' && /^(?:(?:contextlib\.)?suppress|pytest\.raises)\(/.test(text));
      clauses.push(
        ...calls.map((call) => ({ types: argumentsOf(call).flatMap((each) => typesIn(reading, each)), rethrows: [] })),
      );
    }
  }
  // A `return` in a `finally` drops whatever was on its way.
  const isSwallowed =
    statement.items.at(-1)?.kind === 'finally_clause' &&
    statement.items.at(-1)?.items[0]?.items.some(({ kind }) => kind === 'return_statement');
  const outer = isSwallowed
    ? guards.push({ outer: around.guard, clauses: [{ types: [], rethrows: [] }] }) - 1
    : around.guard;
  for (const each of parts.values()) each.guard = outer;
  if (!body || (clauses.length === 0 && !isSwallowed)) return undefined;
  return parts.set(body, { ...around, guard: guards.push({ outer, clauses }) - 1 });
}

/** Notes a `throw` of what a clause caught, and returns whether it is one. */
export function noteRethrow(reading: Reading, statement: Node, { guard, handling }: Catching): boolean {
  const thrown = statement.items[0] && underlying(statement.items[0], reading.semantics);
  if (!handling || (thrown && thrown.text !== handling.name)) return !thrown;
  const rethrow: Rethrow = { guard, only: [], except: [] };
  for (const branch of descendants(handling.body, (node) => !isFunction(node, reading.semantics))) {
    const [condition, taken] = [branch.field('condition'), branch.field('consequence')];
    if (!/^(?:if_statement|elif_clause)$/.test(branch.kind) || !condition || !taken || branch.start > statement.start)
      continue;
    let test = underlying(condition, reading.semantics);
    const isNegated = /^(?:!|not)$/.test(test.children[0]?.kind ?? '');
    if (isNegated) test = underlying(test.items[0] ?? test, reading.semantics);
    const [subject, type] = test.text.startsWith('isinstance(')
      ? argumentsOf(test)
      : operatorOf(test) === 'instanceof'
        ? test.items
        : [];
    const isWithin = contains(taken, statement);
    const leaves =
      /^(?:return|throw|raise|continue|break)_/.test((taken.items.at(-1) ?? taken).kind) ||
      /^(?:return|throw)_/.test(taken.kind);
    if (subject?.text !== handling.name || !(isWithin || leaves || contains(branch, statement))) continue;
    (isWithin !== isNegated ? rethrow.only : rethrow.except).push(...typesIn(reading, type));
  }
  handling.clause.rethrows.push(rethrow);
  return true;
}

/** Whether the callback of a `.catch` throws what it is given, at all or in this statement. */
export function rethrowsIn({ semantics }: Reading, callback: Node | undefined, statement?: Node): boolean {
  const callee = callback?.parent?.parent?.items[0];
  if (!callback || !callee || !isFunction(callback, semantics) || lastName(callee, semantics) !== 'catch') return false;
  const name = signatureOf(callback, semantics).parameters[0]?.target.text;
  return [...(statement ? [statement] : descendants(callback))].some(
    ({ kind, items }) => kind === 'throw_statement' && items[0]?.text === name,
  );
}

/** What becomes of the promise that a call may give. */
export function useOfCall(reading: Reading, call: Node): Site['use'] {
  const { semantics, scopes } = reading;
  for (let node = call; node.parent; node = node.parent) {
    const { parent } = node;
    const { kind } = parent;
    if (kind === 'await_expression' || kind === 'await' || /^(?:for_in|for)_statement$|^yield/.test(kind))
      return Use.call;
    if (kind === 'return_statement') return Use.callReturned;
    if (isFunction(parent, semantics)) return Use.callReturned;
    if (kind === 'expression_statement' || (kind === 'unary_expression' && parent.text.startsWith('void')))
      return Use.callDropped;
    if (kind in semantics.members) {
      const name = lastName(parent, semantics);
      const next = callOf(parent, semantics);
      const given = next ? argumentsOf(next) : [];
      if (name === 'catch' ? !rethrowsIn(reading, given[0]) : name === 'then' && given.length > 1)
        return Use.callDropped;
    } else if (kind in semantics.calls && node !== parent.items[0]) {
      const name = lastName(parent.items[0] ?? parent, semantics);
      if (/^(?:run|run_until_complete)$/.test(name)) return Use.call;
      if (
        /^(?:allSettled|create_task|ensure_future|waitUntil)$/.test(name) ||
        (name === 'gather' && parent.text.includes('return_exceptions=True'))
      )
        return Use.callDropped;
    } else if (kind === 'variable_declarator' || kind === 'assignment') {
      const end = Math.min(parent.end + 3000, scopes.functionAround(parent)?.end ?? Infinity);
      // Where it is awaited within a `try`, the rejection goes there.
      const rest = call.source.slice(parent.end, end).replace(/\btry\s*[{:][\s\S]*/, '');
      return isAwaitedIn(rest, parent.items[0]?.text ?? '') ? Use.call : Use.callDropped;
    } else if (/statement|block|definition/.test(kind)) break;
  }
  return Use.call;
}

/** Whether a name stands after `await` or `return` in one of these statements. */
function isAwaitedIn(code: string, name: string): boolean {
  return offsetsOf(name, code).some((at) => {
    const start = Math.max(code.lastIndexOf(';', at), code.lastIndexOf('\n', at));
    return /\b(?:await|return)\b/.test(code.slice(start + 1, at));
  });
}
