// What a condition tells of the values in it.
import { operatorOf } from '../syntax/forms.ts';
import { argumentsOf, calleeOf, holderOf, isFunction, lastName, signatureOf, soleResult } from '../syntax/functions.ts';
import { literalOf } from '../syntax/literals.ts';
import { descendants, type Node } from '../syntax/node.ts';
import { underlying } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { latestValue } from './callees.ts';
import type { Frame } from './frame.ts';
import { urlsWithHost } from './hosts.ts';
import { textOf, write } from './places.ts';
import type { State } from './state.ts';
import { assertedBy, partsOfCase } from './statements.ts';
import { CLEANSED } from './values.ts';
import type { Step } from './wiring.ts';

/** How many variables and functions a condition is followed through. */
const DEEPEST = 3;
const FALSY = /^(?:false|False|null|undefined|None|nil)$/;
const JUDGES = /^_?(?:is|has)[A-Z_]|valid|check|allow|safe|verif/i;

/** The state on one way out of a step. What is known to equal a literal there, or has passed a check, is clean. */
export function narrowed(frame: Frame, { action, node, owner }: Step, label: string | undefined): State {
  if (!frame.question.isDeep) return frame.state;
  if (action === 'test') return assuming(frame, node, label === 'yes');
  const asserted = action === 'run' && assertedBy(node, frame.scopes.semantics);
  if (asserted) return assuming(frame, asserted, true);
  const subject = action === 'case' && label === 'yes' && (owner?.field('value') ?? owner?.field('subject'));
  const { head } = subject ? partsOfCase(node) : { head: [] };
  const isListed = subject && head.length > 0 && head.every((each) => areLiterals(frame, each));
  return isListed ? withClean(frame, [subject]) : frame.state;
}

/** The state where a condition has had this value. */
export function assuming(frame: Frame, condition: Node, isTrue: boolean): State {
  const matters = frame.question.isDeep && (frame.state.size > 0 || frame.marks.mayGive(frame.owner));
  return matters ? withClean(frame, settledBy(frame, condition, isTrue, DEEPEST)) : frame.state;
}

function withClean(frame: Frame, subjects: readonly Node[]): State {
  const { state: before, scopes, question } = frame;
  for (const subject of subjects.map((each) => textOf(frame.scopes, each)))
    for (const each of [subject, ...(question.barriers.fixedHosts ? urlsWithHost(subject, scopes) : [])])
      write(frame, each, CLEANSED);
  const after = frame.state;
  frame.state = before;
  return after;
}

function areLiterals(frame: Frame, node: Node): boolean {
  if (/^(?:expression_list|\w+_pattern|tuple|list|set|array)$/.test(node.kind) && node.items.length > 0)
    return node.items.every((each) => areLiterals(frame, each));
  return literalOf(node, languageOfGrammar(frame.scopes.tree.grammar)) !== undefined;
}

/** The expressions that are harmless if the condition has this value. */
function settledBy(frame: Frame, condition: Node, isTrue: boolean, depth: number): readonly Node[] {
  const { scopes, question } = frame;
  const node = underlying(condition, scopes.semantics);
  const checked = question.checkedBy?.(node, isTrue) ?? [];
  if (checked.length > 0 || depth === 0) return checked;
  if (node.kind in scopes.semantics.calls) return settledByCall(frame, node, isTrue, depth - 1);
  const value = node.kind === 'named_expression' ? node.items[1] : latestValue(node, scopes);
  const earlier = value ? settledBy(frame, value, isTrue, depth - 1) : [];
  // What is false is empty.
  if (value || node.kind in scopes.semantics.members || scopes.semantics.names.includes(node.kind))
    return [...earlier.filter((each) => !changesBefore(frame, each, node)), ...(isTrue ? [] : [node])];
  const operator = operatorOf(node);
  const [left, right, further] = node.items;
  if (!left || further) return [];
  if (!right) return operator === '!' || operator === 'not' ? settledBy(frame, left, !isTrue, depth) : [];
  if (/^(?:&&|\|\||and|or)$/.test(operator)) {
    const [first, second] = [settledBy(frame, left, isTrue, depth), settledBy(frame, right, isTrue, depth)];
    const bothHold = isTrue === (operator === '&&' || operator === 'and');
    return bothHold ? [...first, ...second] : first.filter(({ text }) => second.some((each) => each.text === text));
  }
  if (operator === (isTrue ? 'in' : 'not in')) return right.items.length > 0 && areLiterals(frame, right) ? [left] : [];
  if (!/^(?:[=!]==?|is|is not)$/.test(operator)) return [];
  const areEqual = isTrue === /^(?:===?|is)$/.test(operator);
  const within = FALSY.test(right.text) ? settledBy(frame, left, !areEqual, depth) : [];
  if (!areEqual) return within;
  return areLiterals(frame, right) ? [left, ...within] : areLiterals(frame, left) ? [right] : within;
}

/** Whether a variable gets a new value between the place where it was checked and a later one. */
function changesBefore(frame: Frame, subject: Node, later: Node): boolean {
  const name = textOf(frame.scopes, subject);
  const bindings = frame.scopes.semantics.names.includes(name.kind)
    ? frame.scopes.variableOf(name)?.bindings
    : undefined;
  return !!bindings?.some(({ name: { start } }) => start > subject.end && start < later.start);
}

/** Whether a callback gives this result only for a harmless element. */
export function admitsOnlyClean(frame: Frame, callback: Node | undefined, isTrue: boolean): boolean {
  const { semantics } = frame.scopes;
  const body = callback && isFunction(callback, semantics) ? callback.field('body') : undefined;
  const verdict = body && soleResult(body, semantics);
  if (!callback || !verdict) return false;
  const target = signatureOf(callback, semantics).parameters[0]?.target;
  // Of an entry, what matters is its key.
  const element = target?.kind === 'array_pattern' ? target.items[0] : target;
  return settledBy(frame, verdict, isTrue, 1).some((each) => textOf(frame.scopes, each).text === element?.text);
}

/** The arguments that a function of the file has checked. */
function settledByCall(frame: Frame, call: Node, isTrue: boolean, depth: number): readonly Node[] {
  const { semantics } = frame.scopes;
  const callee = calleeOf(call, semantics);
  const given = argumentsOf(call);
  const [object] = callee && callee.kind in semantics.members ? callee.items : [];
  const name = callee && lastName(callee, semantics);
  if (object && given[0] && name === 'includes')
    return isTrue && object.kind === 'array' && areLiterals(frame, object) ? [given[0]] : [];
  if (object && name === (isTrue ? 'every' : 'some')) return admitsOnlyClean(frame, given[0], isTrue) ? [object] : [];
  const judge = callee && given.length > 0 ? frame.calleeAt(callee)?.node : undefined;
  const body = judge?.field('body');
  if (!judge || !body) return [];
  const verdict = soleResult(body, semantics);
  // Of a longer function only the name tells that it judges, and nothing tells which way.
  const parts = verdict || !JUDGES.test(holderOf(judge, semantics)?.text ?? '') ? [] : [...descendants(body)];
  const subjects = verdict
    ? settledBy(frame, verdict, isTrue, depth)
    : parts.flatMap((part) => [true, false].flatMap((result) => frame.question.checkedBy?.(part, result) ?? []));
  const urls = frame.question.barriers.fixedHosts ? subjects.flatMap((each) => urlsWithHost(each, frame.scopes)) : [];
  const names = [...subjects, ...urls].map((each) => textOf(frame.scopes, each).text);
  const { parameters } = signatureOf(judge, semantics);
  return given.filter((_, at) => names.includes(parameters[at]?.target.text ?? ''));
}
