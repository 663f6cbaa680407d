import { isFunction } from '../syntax/functions.ts';
import type { Node } from '../syntax/node.ts';
import { passedOn, underlying } from '../syntax/semantics.ts';
import type { Frame } from './frame.ts';
import { assuming } from './narrow.ts';
import { keyOf, marked } from './places.ts';
import { merged } from './state.ts';
import type { Value } from './values.ts';
import { ANY, CLEAN, either, isClean, KEYS, madeOf, withField } from './values.ts';

export function inList(element: Value): Value {
  return isClean(element) ? CLEAN : withField(CLEAN, [ANY], element, true);
}

export function collectionOf(frame: Frame, node: Node, isList: boolean): Value {
  const { semantics } = frame.scopes;
  let all = CLEAN;
  let isInPlace = true;
  for (const [index, entry] of node.items.entries()) {
    const isSpread = semantics.forms.get(entry.kind) === 'spread';
    const [name, content] = isList || isFunction(entry, semantics) || passedOn(entry, semantics) ? [] : entry.items;
    const isPair = name && content && !isSpread;
    const value = isPair || (isSpread && !isList) ? entryOf(frame, entry, node) : frame.evaluate(entry, node);
    isInPlace &&= !isSpread;
    if (isSpread && !isList) all = { ...either(all, value), isCleansed: undefined };
    else if (!isClean(value) || !isClean(all)) {
      const isNamed =
        entry.kind.startsWith('shorthand_') ||
        (name && underlying(name, semantics).kind === 'identifier' && entry.kind === 'keyed_element');
      const key = isNamed
        ? (name ?? entry).text
        : isPair
          ? keyOf(frame, name)
          : (isInPlace && !semantics.sharesVariables) || (isList && isInPlace)
            ? String(index)
            : ANY;
      all = withField(all, [key], value, key !== ANY);
    }
  }
  return frame.question.barriers.expressions ? CLEAN : all;
}

export function comprehensionOf(frame: Frame, node: Node): Value {
  const [element, ...clauses] = node.items;
  let unfiltered = frame.state;
  for (const clause of clauses) {
    frame.evaluate(clause, node);
    unfiltered = merged(unfiltered, frame.state);
    if (clause.kind === 'if_clause' && clause.items[0]) frame.state = assuming(frame, clause.items[0], true);
  }
  const isTable = element?.kind === 'pair' && frame.question.isDeep;
  const [first = CLEAN, second] = (isTable ? element.items : element ? [element] : []).map((each) =>
    frame.evaluate(each, node),
  );
  frame.state = merged(unfiltered, frame.state);
  return second ? withField(inList(second), [KEYS], first, true) : inList(first);
}

/** The value of `key: value`, or all that a spread brings. A key that is tainted counts too. */
function entryOf(frame: Frame, entry: Node, outer: Node): Value {
  const { items } = entry;
  const isLabel = (node: Node): boolean =>
    node !== items.at(-1) && entry.kind === 'keyed_element' && /^\w+$/.test(node.text);
  const parts = items.filter((item) => !isLabel(item)).map((item) => frame.evaluate(item, entry));
  const content = parts.pop() ?? CLEAN;
  const marks = frame.marks.on(entry, outer);
  const value = marked(frame, marks, entry, parts.every(isClean) ? content : madeOf(content, ...parts)).here;
  for (const mark of marks) if (mark.role === 'sink') frame.reach(mark, entry, value);
  return value;
}
