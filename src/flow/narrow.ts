import { operatorOf } from '../syntax/forms.ts';
import { literalOf } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import { essenceOf } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { Frame } from './frame.ts';
import { write } from './places.ts';
import type { State } from './state.ts';
import { partsOfCase } from './statements.ts';
import { CLEANSED } from './values.ts';
import type { Step } from './wiring.ts';

/** The state on one way out of a step. What is known to equal a literal there is clean. */
export function narrowed(frame: Frame, { action, node, owner }: Step, label: string | undefined): State {
  const before = frame.state;
  if (!frame.question.isDeep || (action !== 'test' && action !== 'case')) return before;
  const subject = action === 'case' && label === 'yes' && (owner?.field('value') ?? owner?.field('subject'));
  const { head } = subject ? partsOfCase(node) : { head: [] };
  const isListed = subject && head.length > 0 && head.every((each) => areLiterals(frame, each));
  for (const known of action === 'test' ? settledBy(frame, node, label === 'yes') : isListed ? [subject] : [])
    write(frame, known, CLEANSED);
  const after = frame.state;
  frame.state = before;
  return after;
}

function areLiterals(frame: Frame, node: Node): boolean {
  if (/^(?:expression_list|\w+_pattern)$/.test(node.kind) && node.items.length > 0)
    return node.items.every((each) => areLiterals(frame, each));
  return literalOf(node, languageOfGrammar(frame.scopes.tree.grammar)) !== undefined;
}

/** The expressions that equal a literal if the condition has this value. */
function settledBy(frame: Frame, condition: Node, isTrue: boolean): readonly Node[] {
  const node = essenceOf(condition, frame.scopes.semantics);
  const operator = operatorOf(node);
  const [left, right, further] = node.items;
  if (!left || further) return [];
  if (!right) return operator === '!' || operator === 'not' ? settledBy(frame, left, !isTrue) : [];
  if (/^(?:&&|\|\||and|or)$/.test(operator)) {
    const [first, second] = [settledBy(frame, left, isTrue), settledBy(frame, right, isTrue)];
    const bothHold = isTrue === (operator === '&&' || operator === 'and');
    return bothHold ? [...first, ...second] : first.filter(({ text }) => second.some((each) => each.text === text));
  }
  if (!(isTrue ? /^===?$/ : /^!==?$/).test(operator)) return [];
  return areLiterals(frame, right) ? [left] : areLiterals(frame, left) ? [right] : [];
}
