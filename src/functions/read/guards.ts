import { contains } from '../../model/span.ts';
import { isControl, operatorOf } from '../../syntax/forms.ts';
import { argumentsOf, callOf, isFunction, lastName, signatureOf } from '../../syntax/functions.ts';
import { descendants, enclosing, type Node } from '../../syntax/node.ts';
import { underlying } from '../../syntax/semantics.ts';
import { occurrencesOf, plainText } from '../../syntax/tokens.ts';
import { is } from '../../syntax/traits.ts';
import type { Clause, Rethrow, Site } from '../facts.ts';
import { Use } from '../facts.ts';
import type { Reading } from './reading.ts';

/** Where an exception would go from some place in a function. */
export interface Catching {
  guard: number;
  /** The clause in which the place stands, with the name that it gives to what it caught. */
  handling?: { clause: Clause; name?: string; body: Node };
}

const SUPPRESSES = /^(?:(?:contextlib\.)?suppress|pytest\.raises)$/;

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
        .filter(({ kind, items }) => kind === 'call' && !!items[0] && SUPPRESSES.test(plainText(items[0])));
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
    const [subject, type] =
      test.items[0]?.text === 'isinstance' ? argumentsOf(test) : operatorOf(test) === 'instanceof' ? test.items : [];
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
  for (let node = call; node.parent; node = node.parent) {
    const use = useWithin(reading, node, node.parent);
    if (use !== undefined) return use;
  }
  return Use.call;
}

/** Undefined where the parent only passes the promise on. */
function useWithin(reading: Reading, node: Node, parent: Node): Site['use'] | undefined {
  const { semantics } = reading;
  const { kind } = parent;
  const form = semantics.forms.get(kind);
  if (is(parent, 'await') || form === 'each' || form === 'yield') return Use.call;
  if (form === 'return' || isFunction(parent, semantics)) return Use.callReturned;
  if (kind === 'expression_statement' || (is(parent, 'unary') && operatorOf(parent) === 'void')) return Use.callDropped;
  if (kind in semantics.members) return isCaughtBy(reading, parent) ? Use.callDropped : undefined;
  if (kind in semantics.calls && node !== parent.items[0]) return useAsArgument(reading, parent);
  if (kind === 'variable_declarator' || kind === 'assignment')
    return isAwaitedLater(reading, parent) ? Use.call : Use.callDropped;
  return /statement|block|definition/.test(kind) ? Use.call : undefined;
}

/** For a `.catch`, and a `.then` with a second callback. */
function isCaughtBy(reading: Reading, member: Node): boolean {
  const name = lastName(member, reading.semantics);
  const call = callOf(member, reading.semantics);
  const given = call ? argumentsOf(call) : [];
  return name === 'catch' ? !rethrowsIn(reading, given[0]) : name === 'then' && given.length > 1;
}

function useAsArgument({ semantics }: Reading, call: Node): Site['use'] | undefined {
  const name = lastName(call.items[0] ?? call, semantics);
  if (name === 'run' || name === 'run_until_complete') return Use.call;
  const collectsFailures = argumentsOf(call).some(
    ({ items }) => items[0]?.text === 'return_exceptions' && items[1]?.text === 'True',
  );
  return collectsFailures || /^(?:allSettled|create_task|ensure_future|waitUntil)$/.test(name)
    ? Use.callDropped
    : undefined;
}

/** Whether the variable that holds a promise is awaited or returned. Within a later `try`, the rejection goes there. */
function isAwaitedLater({ scopes, semantics }: Reading, binder: Node): boolean {
  const [name] = binder.items;
  const owner = scopes.functionAround(binder) ?? scopes.tree.root;
  const formOf = ({ kind }: Node): string | undefined => semantics.forms.get(kind);
  const isAwaited = (use: Node): boolean => {
    const around = enclosing(use, (outer) => is(outer, 'await') || isControl(semantics.forms.get(outer.kind)));
    const guard = enclosing(use, (outer) => formOf(outer) === 'try');
    return !!around && (is(around, 'await') || formOf(around) === 'return') && (!guard || contains(guard, binder));
  };
  const uses = name ? occurrencesOf(owner, lastName(name, semantics)) : [];
  return uses.some((use) => use.start >= binder.end && !use.isComment && isAwaited(use));
}
