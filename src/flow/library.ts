// What the common functions of the standard libraries do with a value.
import { words } from '../support/text.ts';
import { lastName } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import { essenceOf } from '../syntax/semantics.ts';
import { isMeasure } from '../syntax/sensitive.ts';
import { inList } from './collections.ts';
import type { Argument, Frame } from './frame.ts';
import { keyOf, write } from './places.ts';
import type { Value } from './values.ts';
import { ANY, CLEAN, CLEANSED, either, fieldOf, isClean, madeOf, passing, withField } from './values.ts';

/** Methods that put their arguments into their object. */
const FILLING = new Set(
  words(`push unshift splice add set append appendleft extend insert update setdefault put write writelines
    push_str push_back push_front extend_from_slice write_str write_all Add Set Store Write WriteString WriteByte`),
);
/** Functions that put their other arguments into their first. */
const FILLING_FIRST = /^(?:Object\.assign|fmt\.Fprint(?:f|ln)?|io\.(?:Copy|WriteString)|copy|setattr|write|writeln)$/;
/** They wrap or copy a value, and keep its fields. */
const KEEPING =
  /^(?:Some|Ok|Box::new|structuredClone|Promise\.(?:resolve|all)|Object\.freeze)$|\.(?:clone|unwrap|expect|copy|as_ref)$/;
/** Methods that give their callback an element, and then its index. */
export const ITERATING: RegExp = /^(?:map|flatMap|forEach|filter|find|findLast|findIndex|some|every)$/;

/** A call that leads out of the file, with all its parts worked out. */
interface OutsideCall {
  call: Node;
  callee: Node | undefined;
  object: Node | undefined;
  receiver: Value;
  given: readonly Argument[];
  /** All that goes into it. */
  offered: Value;
  /** What its callbacks return, if it has one that is known. */
  returned: Value | undefined;
}

/** Lets the call fill what it is given, and returns its result where that is less than all that went in. */
export function callOutside(frame: Frame, outside: OutsideCall): Value | undefined {
  const { callee, object, receiver, given, returned } = outside;
  const { semantics } = frame.scopes;
  const name = callee ? lastName(essenceOf(callee, semantics), semantics) : '';
  const path = callee && callee.end - callee.start < 200 ? callee.text : '';
  const [first, ...rest] = given;
  fillArguments(frame, outside, name, path);
  if (isMeasure(name)) return CLEANSED;
  if (object && returned && /^(?:map|flatMap|then)$/.test(name)) return name === 'map' ? inList(returned) : returned;
  if (object && first && /^(?:get|pop)$/.test(name) && (receiver.fields || isTable(frame, object)))
    return rest.reduce((all, { value }) => either(all, value), fieldOf(receiver, keyOf(frame, first.node)));
  if (path === 'enumerate' && first) return inList(withField(CLEAN, ['1'], fieldOf(first.value, ANY), true));
  if (path === 'dict' && given.every((each) => each.name !== undefined)) return byName(given);
  if (!KEEPING.test(path)) return undefined;
  return object && !first ? receiver : rest.length === 0 && isClean(receiver) ? first?.value : undefined;
}

export function byName(given: readonly Argument[]): Value {
  return given.reduce((all, { name, value }) => withField(all, [name ?? ANY], value, name !== undefined), CLEAN);
}

function fillArguments(frame: Frame, { call, object, given, offered }: OutsideCall, name: string, path: string): void {
  const fill = (target: Node, value: Value): void => {
    if (!isClean(value) && !frame.question.sanitizes?.(call))
      write(frame, target, passing(value, call), true, value.fields || target === object ? [ANY] : []);
  };
  if (object && FILLING.has(name)) fill(object, given.map(({ value }) => value).reduce(either, CLEAN));
  for (const [index, { node }] of given.entries()) {
    const isFilled = index === 0 && FILLING_FIRST.test(path) && (path !== 'write' || call.kind === 'macro_invocation');
    if (isFilled || /^&mut\b/.test(node.text) || (frame.scopes.semantics.sharesVariables && node.text[0] === '&'))
      fill(node, madeOf(offered));
  }
}

/** A constant, or a variable that starts as a table. The `get` of anything else may make its result from the key. */
function isTable({ scopes }: Frame, object: Node): boolean {
  const made = scopes.semantics.names.includes(object.kind) ? scopes.variableOf(object)?.sites[0]?.value : undefined;
  return /^[A-Z_\d]+$/.test(lastName(object, scopes.semantics)) || /^(?:\{|new Map\b|dict\()/.test(made?.text ?? '');
}
