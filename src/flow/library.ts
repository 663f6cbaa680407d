// What the common functions of the standard libraries do with a value.

import { isMeasure } from '../semantic/sensitive.ts';
import { words } from '../support/text.ts';
import { argumentsOf, lastName } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import { underlying } from '../syntax/semantics.ts';
import { plainText } from '../syntax/tokens.ts';
import { inList } from './collections.ts';
import type { Argument, Frame } from './frame.ts';
import { admitsOnlyClean } from './narrow.ts';
import { keyOf, write } from './places.ts';
import type { Value } from './values.ts';
import {
  ANY,
  CLEAN,
  CLEANSED,
  either,
  fieldOf,
  isClean,
  keysOf,
  madeOf,
  partOf,
  passing,
  shallow,
  withField,
} from './values.ts';

/** Methods that put their arguments into their object. */
const FILLING = new Set(
  words(`push unshift splice add set append appendleft extend insert update setdefault put write writelines
    or_insert push_str push_back push_front extend_from_slice write_str write_all Add Set Store Write WriteString WriteByte`),
);
/** Functions that put their other arguments into their first. */
const FILLING_FIRST = /^(?:Object\.assign|fmt\.Fprint(?:f|ln)?|io\.(?:Copy|WriteString)|copy|setattr|write|writeln)$/;
/** They wrap or copy a value, and keep its fields. */
const KEEPING =
  /^(?:Some|Ok|Box::new|structuredClone|Promise\.(?:resolve|all)|Object\.freeze)$|\.(?:clone|unwrap|expect|copy|as_ref)$/;
const LOOKS_UP = /^(?:[gG]et|[fF]ind|[fF]etch|[lL]ook_?[uU]p|[lL]oad)[A-Z_]/;
/** By their names, these give back what the client sent, in another shape. */
const READS_DATA =
  /pars|valid|decod|serial|json|body|form|param|quer|arg|header|cookie|request|input|payload|normali|clean|check/i;
/** They give all of a text again, in another form. */
const KEEPS_TEXT =
  /(?:str|string|stringify|repr|dumps|marshal|format|sprintf?|join|concat|trim|trimspace|strip|lower|upper|case|encode|decode|component|escape|quote|params|url|url_for|dict|clone|unwrap|owned|btoa|from|byte|assign|^append|^pad\w+)$/i;
/** They give a part of a text, or what is written in it. */
const TAKES_PART =
  /^(?:replace\w*|sub|substr\w*|slice|split\w*|trim\w+|parse|loads|unmarshal|newdecoder|readall|atob|list|sorted|keys|values|entries|title)$/i;
/** What these give is harmless even under a sensitive name. Any other call may make a new secret. */
export const HIDING: RegExp =
  /mask|redact|hash|digest|crypt|obfusc|anonym|truncat|hide|scrub|saniti|slice|sub|replace/i;
/** Go's functions that read into their last argument. */
const FILLING_LAST = /^(?:Decode|Unmarshal|Read|ReadFull)$/;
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
  /** What it has for being a source itself. */
  own: Value;
  /** What its callbacks return, if it has one that is known. */
  returned: Value | undefined;
}

/** Lets the call fill what it is given, and returns its result where that is less than all that went in. */
export function callOutside(frame: Frame, outside: OutsideCall): Value | undefined {
  const { callee, object, receiver, given, returned } = outside;
  const { semantics } = frame.scopes;
  const name = callee ? lastName(underlying(callee, semantics), semantics) : '';
  const path = callee && callee.end - callee.start < 1000 ? plainText(callee) : '';
  const [first, ...rest] = given;
  fillArguments(frame, outside, name, path);
  if (isMeasure(name) || name === 'push') return CLEANSED;
  if (/^(?:filter|find)$/.test(name) && admitsOnlyClean(frame, argumentsOf(outside.call)[0], true)) return CLEAN;
  if (object && name === 'keys' && !first && receiver.fields) return inList(keysOf(receiver));
  if (semantics.returnsStatus && givesOnlyStatus(outside.call) && !/err/i.test(path)) return CLEAN;
  if (object && returned && /^(?:map|flatMap|then)$/.test(name)) return name === 'map' ? inList(returned) : returned;
  if (object && first && /^(?:get|pop)$/.test(name) && (receiver.fields || isTable(frame, object)))
    return rest.reduce((all, { value }) => either(all, value), fieldOf(receiver, keyOf(frame, first.node)));
  if (path === 'enumerate' && first) return inList(withField(CLEAN, ['1'], fieldOf(first.value, ANY), true));
  if (path === 'Object.keys' && first) return inList(keysOf(first.value));
  const areNamed = given.every((each) => each.name !== undefined);
  if (areNamed && (path === 'dict' || (first && callee && isPlainClass(frame, callee)))) return byName(given);
  const { records, unknownCalls } = frame.question.barriers;
  if (records && !unknownCalls && isClean(receiver) && !returned && !READS_DATA.test(name) && !KEEPING.test(path)) {
    const [isAwaited, isLookup] = [/^await/.test(outside.call.parent?.kind ?? ''), LOOKS_UP.test(name)];
    if (isAwaited && isLookup && object) return CLEAN;
    if (isAwaited || isLookup || name === 'create') return shallow(outside.offered);
  }
  if (!KEEPING.test(path)) return undefined;
  return object && !first ? receiver : rest.length === 0 && isClean(receiver) ? first?.value : undefined;
}

/** What comes out of a call if only those count that are known to reshape text. */
export function reshaped({ scopes }: Frame, callee: Node | undefined, receiver: Value, passed: Value): Value {
  const name = callee ? lastName(callee, scopes.semantics) : '';
  if (KEEPS_TEXT.test(name)) return madeOf(receiver, passed);
  return partOf(TAKES_PART.test(name) ? madeOf(receiver, passed) : receiver);
}

/** Go's `err := call()`. */
function givesOnlyStatus({ parent }: Node): boolean {
  const assignment = parent?.kind === 'expression_list' ? parent.parent : parent;
  return assignment?.field('left')?.text === 'err';
}

/** A class of the file that is called although it has no constructor, such as a dataclass. */
function isPlainClass({ scopes }: Frame, callee: Node): boolean {
  return callee.kind === 'identifier' && scopes.variableOf(callee)?.bindings[0]?.binder.kind === 'class_definition';
}

export function byName(given: readonly Argument[]): Value {
  return given.reduce((all, { name, value }) => withField(all, [name ?? ANY], value, name !== undefined), CLEAN);
}

function fillArguments(frame: Frame, outside: OutsideCall, name: string, path: string): void {
  const { call, object, receiver, given, offered } = outside;
  const fill = (target: Node, value: Value, below: readonly string[] = []): void => {
    if (!isClean(value) && !frame.question.sanitizes?.(call)) write(frame, target, passing(value, call), true, below);
  };
  const values = given.map(({ value }) => value);
  // Given one record, these take over its fields.
  const merges = /^(?:set|update)$/.test(name) && values.length === 1 && values[0]?.fields;
  if (object && FILLING.has(name)) fill(object, values.reduce(either, CLEAN), merges ? [] : [ANY]);
  const isGo = frame.scopes.semantics.sharesVariables;
  for (const [index, { node }] of given.entries()) {
    if (index === 0 && FILLING_FIRST.test(path) && (path !== 'write' || call.kind === 'macro_invocation'))
      fill(node, madeOf(offered, ...values));
    else if (/^&mut\b/.test(node.text) || (isGo && node.text[0] === '&')) fill(node, offered);
    else if (isGo && index === given.length - 1 && FILLING_LAST.test(name))
      fill(node, madeOf(receiver, ...values.slice(0, -1), outside.own));
  }
}

/** A constant, or a variable that starts as a table. The `get` of anything else may make its result from the key. */
function isTable({ scopes }: Frame, object: Node): boolean {
  const made = scopes.semantics.names.includes(object.kind) ? scopes.variableOf(object)?.bindings[0]?.value : undefined;
  return /^[A-Z_\d]+$/.test(lastName(object, scopes.semantics)) || /^(?:\{|new Map\b|dict\()/.test(made?.text ?? '');
}
