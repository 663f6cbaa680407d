import type { SgNode } from '@ast-grep/napi';
import { kindOf } from '../languages/ast-grep.ts';
import { type Span, shifted } from '../model/span.ts';
import type { Captures } from '../patterns/captures.ts';
import { findHoles, isPrivate } from '../patterns/holes.ts';
import { fillTemplate, findSlots } from '../patterns/template.ts';
import { deletionOf } from './delete.ts';
import type { Inspector } from './inspect.ts';
import { keepLayout, type Piece, withoutEmptySpreads } from './layout.ts';
import { lineEndAt, render } from './render.ts';
import { type Token, tokenize } from './tokens.ts';
import { trace } from './trace.ts';
import type { Draft } from './verify.ts';

export interface Fixable extends Span {
  captures: Captures;
  /** Absent for a match of a regular expression. */
  node?: SgNode;
  /** Patterns of which one describes the whole match; empty if none does. */
  patterns?: readonly string[];
}

/** The replacement for a match, or why there is none. The inspector's offsets are those of the file plus `shift`. */
export function draftOf(
  template: string,
  match: Fixable,
  source: string,
  inspector: Inspector,
  shift: number,
): Draft | string {
  const { start, end, node, captures, patterns = [] } = match;
  const plain = { start, end, operands: [], tail: '', replacesStatement: false, isText: true };
  if (!node && template !== '') {
    const values = Object.fromEntries([...captures].map(([name, { text }]) => [name, text]));
    return { ...plain, text: fillTemplate(template, values).replace(/\r?\n/g, lineEndAt(source, start)) };
  }
  // A `$NAME` in a string of the pattern is plain text, and has no capture.
  const isBound = ({ name }: { name: string }): boolean => captures.has(name);
  const tracings = patterns.map((written) => {
    const pattern = tokenize(written, findHoles(written).filter(isBound));
    return { written, pattern, traced: trace(pattern, match, captures, source) };
  });
  const { written, pattern, traced } = tracings.find((each) => typeof each.traced !== 'string') ?? tracings[0] ?? {};
  if (typeof traced === 'string') return `it would drop code that the pattern does not mention, at "${traced}"`;

  const skipped = pattern?.find(
    (token, at) => isStatementGap(token, pattern.slice(0, at)) && captures.get(token.name ?? '')?.text,
  );
  if (skipped) return 'it would drop the statements that $$$ passes over. Name the spread to keep or drop them';

  if (template.trim() === '') {
    const span = deletionOf(match, node, source);
    return span ? { ...plain, ...span, text: '' } : 'the code around it needs something in its place';
  }
  const slots = findSlots(template.trim());
  const unbound = slots.find((slot) => !isBound(slot) && /\D/.test(slot.name) && !written?.includes(`$${slot.name}`));
  if (unbound) return `the pattern that matched does not bind $${unbound.name}`;
  const tokens = tokenize(template.trim(), slots.filter(isBound));
  const laidOut: Piece[] = pattern && traced ? keepLayout(tokens, pattern, traced) : tokens;
  const pieces = withoutEmptySpreads(laidOut, ({ name }) => captures.get(name ?? '')?.text === '');
  const commaAfterComment = pieces.some(
    ({ name }, at) =>
      captures.get(name ?? '')?.endsInComment && pieces[at + 1]?.text === ',' && !pieces[at + 1]?.keepsGap,
  );
  if (commaAfterComment) return 'it would put a comma after a comment';
  const closesComment =
    template.includes('/*') &&
    !written?.includes('/*') &&
    [...captures.values()].some(({ text }) => text.includes('*/'));
  if (closesComment) return 'the captured text would end the comment that it goes into';
  const rendered = render(pieces, captures, {
    source,
    start,
    isInString: (offset) => inspector.isInString(offset + shift),
  });
  const tail = traced && !rendered.text.endsWith(traced.tail.trim() || '\0') ? traced.tail : '';
  const replacesStatement =
    node !== undefined && /statement|declaration|definition|block|_item$|comment/.test(kindOf(node));
  const place = {
    opensStatement: inspector.startsStatement(start + shift),
    standing: inspector.standingOf(shifted({ start, end }, shift)),
  };
  return { start, end, ...rendered, tail, replacesStatement, ...place, isFragment: !node?.isNamed() };
}

/** Whether a token is a nameless spread between the statements of a sequence. */
function isStatementGap({ name, isSpread, gap }: Token, before: readonly Token[]): boolean {
  if (!isSpread || !isPrivate(name ?? '') || !(gap.endsWith('\n') || before.at(-1)?.text === ';')) return false;
  const count = (brackets: string): number => before.filter(({ text }) => brackets.includes(text)).length;
  return count('([{') === count(')]}');
}
