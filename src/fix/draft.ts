import type { Span } from '../model/span.ts';
import type { Captures, Respelling } from '../patterns/capture.ts';
import { findHoles, LEFT_SIDE } from '../patterns/holes.ts';
import { fillTemplate, findSlots } from '../patterns/template.ts';
import type { Node } from '../syntax/node.ts';
import type { Tree } from '../syntax/tree.ts';
import { deletionOf } from './delete.ts';
import type { Inspector } from './inspect.ts';
import { withTuplesKept, withWholeGenerators } from './keep-meaning.ts';
import { keepLayout, withoutEmptySpreads } from './layout.ts';
import { objectionTo } from './objections.ts';
import { lineEndAt, render } from './render.ts';
import { inFileWords, misnaming } from './respell.ts';
import type { Token } from './tokens.ts';
import { tokenize } from './tokens.ts';
import { trace } from './trace.ts';
import type { Draft } from './verify.ts';

export interface Fixable extends Span {
  captures: Captures;
  /** Absent for a match of a regular expression. */
  node?: Node;
  /** Patterns of which one describes the whole match; empty if none does. */
  patterns?: readonly string[];
  tree?: Tree;
  respellings?: readonly Respelling[];
  fixRefusal?: string;
  rewrite?(template: string): string;
}

/** The replacement for a match, or why there is none. */
export function draftOf(fix: string, match: Fixable, source: string, inspector: Inspector): Draft | string {
  const { start, end, node, captures, patterns = [], fixRefusal } = match;
  if (fixRefusal) return fixRefusal;
  if (match.rewrite) return plainText(match, match.rewrite(fix));
  if (isRespelt(match, source)) return 'its line has syntax that is newer than the grammar';
  const respellings = match.respellings ?? [];
  if (!node && fix !== '') {
    const values = Object.fromEntries([...captures].map(([name, { text }]) => [name, text]));
    return plainText(match, fillTemplate(fix, values).replace(/\r?\n/g, lineEndAt(source, start)));
  }
  // A `$NAME` in a string of the pattern is plain text, and has no capture.
  const isBound = ({ name }: { name: string }): boolean => captures.has(name);
  const complete = (code: string): string =>
    (captures.has(LEFT_SIDE) ? `$${LEFT_SIDE}${/^[.?]/.test(code) ? '' : ' '}${code}` : code).trim();
  const tracings = patterns.map(complete).map((written) => {
    const pattern = inFileWords(tokenize(written, findHoles(written).filter(isBound)), respellings, source);
    return { written, pattern, traced: trace(pattern, match, captures, source) };
  });
  const {
    written,
    pattern = [],
    traced,
  } = tracings.find((each) => typeof each.traced !== 'string') ?? tracings[0] ?? {};
  if (typeof traced === 'string')
    return `it would drop code that the pattern does not mention, or has in another order, at "${traced}"`;

  const template = complete(fix.trim());
  const slots = findSlots(template);
  const unbound = slots.find((slot) => !isBound(slot) && /\D/.test(slot.name) && !written?.includes(`$${slot.name}`));
  if (unbound) return `the pattern that matched does not bind $${unbound.name}`;
  const tokens = inFileWords(tokenize(template, slots.filter(isBound)), respellings, source);
  const misnamed = node && match.tree && misnaming(tokens, respellings, node, match.tree);
  if (misnamed) return misnamed;
  const derived = tokens.find(({ name = '' }) => captures.get(name)?.isDerived);
  if (derived) return `$${derived.name} is a part of a value, which the code spells in another way`;
  const laidOut = traced ? keepLayout(tokens, pattern, traced) : tokens;
  const optionals = (all: readonly Token[] = []): number => all.filter(({ text }) => text === '?.').length;
  if (optionals(laidOut) < optionals(traced?.tokens)) return 'it would drop a `?.` that the pattern does not mention';
  const present = withoutEmptySpreads(laidOut, ({ name = '' }) => captures.get(name)?.text === '');
  const pieces = withWholeGenerators(
    inspector.hasTuples ? withTuplesKept(tokens, present, captures) : present,
    captures,
  );
  const objection = objectionTo({ pattern, pieces, captures, node });
  if (objection) return objection;
  if (pieces.length === 0) {
    const deletion = deletionOf(match, node, source);
    if (!deletion) return 'the code around it needs something in its place';
    return plainText(
      deletion,
      node && /^\w\w$/.test(`${source[deletion.start - 1]}${source[deletion.end]}`) ? ' ' : '',
    );
  }

  const rendered = render(pieces, captures, {
    source,
    start,
    end,
    isInString: (offset) => inspector.isInString(offset),
  });
  return {
    start,
    end,
    ...rendered,
    tail: traced && !rendered.text.endsWith(traced.tail.trim() || '\0') ? traced.tail : '',
    replacesStatement: node !== undefined && /statement|declaration|definition|block|_item$|comment/.test(node.kind),
    opensStatement: inspector.startsStatement(start),
    standing: inspector.standingOf({ start, end }),
    isFragment: !node?.isNamed,
  };
}

/** The tree knows nothing of a word that was respelt for the grammar, such as the `lazy` of an import. */
function isRespelt({ start, end, tree }: Fixable, source: string): boolean {
  if (tree?.mended?.length !== source.length) return false;
  const line = source.lastIndexOf('\n', start) + 1;
  const wordsOf = (text: string): string => text.slice(line, end).replace(/\s/g, '');
  return wordsOf(tree.mended) !== wordsOf(source);
}

function plainText({ start, end }: Span, text: string): Draft {
  return { start, end, text, operands: [], tail: '', replacesStatement: false, isText: true };
}
