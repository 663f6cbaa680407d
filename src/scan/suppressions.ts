import type { Span } from '../model/span.ts';
import { contains, trimmed } from '../model/span.ts';
import { shorten } from '../support/text.ts';
import { isInstalled } from '../syntax/grammars.ts';
import { smallestAround } from '../syntax/node.ts';
import type { Source } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import { occurrencesOf } from '../syntax/tokens.ts';
import { directivesIn, reasonIn } from './directives.ts';
import type { Suppression } from './result.ts';

/** In a file without a grammar, whatever looks like a comment counts. */
const PLAIN_COMMENT =
  /(?<=^|[\s>])(?:#{1,9}|\/\/|\/\*|<!--|--|;{1,9}|%|\{#)(?:.{0,200}?(?:#|\/\/))?[ \t]*forge-ignore.*?(?:\*\/|-->|$)/gm;

export function mayHaveSuppressions(text: string): boolean {
  return text.includes('-ignore') && (text.includes('forge-ignore') || text.includes('ast-grep-ignore'));
}

export function findSuppressions(source: Source): Suppression[] {
  const found = commentsOf(source).flatMap((span) => suppressionsIn(span, source));
  // Comments stacked above a line all cover that line.
  const passedOn = new Map<number, number>();
  for (const each of found.toReversed()) {
    if (each.covers === undefined || each.covers <= each.endLine) continue;
    each.covers = passedOn.get(each.covers) ?? each.covers;
    passedOn.set(each.line, each.covers);
  }
  return found;
}

function commentsOf({ text, blocks, suffix }: Source): Span[] {
  const inCode = blocks.flatMap((block) => {
    if (!mayHaveSuppressions(block.text)) return [];
    const { root } = block.tree();
    const nodes = ['forge-ignore', 'ast-grep-ignore'].flatMap((word) => occurrencesOf(root, word));
    const comments = nodes
      .map((node) => (node.parent?.isComment ? node.parent : node))
      .filter((node) => node.isComment);
    return [...new Set(comments)].map((node) => trimmed(text, node));
  });
  // Within a block the tree says what a comment is.
  const isAllCode = blocks.some(({ start, end }) => end - start === text.length);
  const elsewhere = (isAllCode ? [] : [...text.matchAll(PLAIN_COMMENT)])
    // In Markdown any other comment is a code sample.
    .filter(([comment]) => !/^\.mdx?$/.test(suffix) || comment.startsWith('<!--'))
    .filter(({ index }) => !blocks.some(({ start, end }) => start <= index && index < end))
    .map(({ 0: comment, index }) => ({ start: index, end: index + comment.length }));
  return [...inCode, ...elsewhere].sort((a, b) => a.start - b.start);
}

function suppressionsIn(span: Span, source: Source): Suppression[] {
  const text = source.text.slice(span.start, span.end);
  const lines = source.lines();
  const location = lines.locate(span);
  const beside =
    lines.textOf(location.line).slice(0, location.column - 1) +
    lines.textOf(location.endLine).slice(location.endColumn - 1);
  // Other comments may stand in its line, and in JSX it stands in braces.
  const isAlone = /^\s*(?:\{\s*\}\s*)?$/.test(beside.replace(/\/\*.*?\*\/|\/\/.*/g, ''));
  return directivesIn(text).map(({ name, ids, until, reason }) => {
    const isAstGrep = name === 'ast-grep-ignore';
    const coversFile = isAstGrep
      ? isAlone && location.line === 1 && lines.textOf(2).trim() === ''
      : name === 'forge-ignore-file';
    return {
      ...location,
      dialect: isAstGrep ? 'ast-grep' : 'forge',
      ids,
      covers: coversFile ? undefined : isAlone ? location.endLine + 1 : location.line,
      until,
      reason: reason && shorten(reason, 500),
      text: shorten(text, 200),
    };
  });
}

const NOSEMGREP = /(?<=^|[\s#*/;%-])nosem(?:grep)?(?![\w-])(?:[:=][ \t]*([\w.-]+(?:[ \t]*,[ \t]*[\w.-]+)*))?/gi;

export function mayHaveNosemgrep(text: string): boolean {
  return /nosem/i.test(text);
}

/** The word counts anywhere in a comment: for the next line if no code stands before it. */
export function findNosemgrep(source: Source): Suppression[] {
  const { text, lines } = source;
  const found = mayHaveNosemgrep(text) ? [...text.matchAll(NOSEMGREP)] : [];
  return found
    .filter(({ index }) => isInComment(source, index))
    .map(({ 0: whole, 1: ids, index }) => {
      const location = lines().locate({ start: index, end: index + whole.length });
      const isAlone = !/\w/.test(text.slice(Math.max(index - 500, lines().offsetOf(location.line)), index));
      const covers = location.line + Number(isAlone);
      const reason = reasonIn(text.slice(index + whole.length, index + whole.length + 500).split(/[\r\n]/)[0] ?? '');
      return {
        ...location,
        dialect: 'semgrep',
        ids: ids?.split(/[\s,]+/) ?? [],
        covers,
        reason,
        text: shorten(whole, 200),
      };
    });
}

/** Without a grammar, the word has to follow white space or a comment's mark, as in Semgrep. */
function isInComment({ blocks, text }: Source, offset: number): boolean {
  const span = { start: offset, end: offset + 1 };
  const block = blocks.find((each) => contains(each, span) && isInstalled(languageOfGrammar(each.grammar)));
  if (!block) return /(?:^|[\s#*]|\/\/)$/.test(text.slice(Math.max(0, offset - 2), offset));
  const node = smallestAround(block.tree().root, span);
  return node.isComment || !!node.parent?.isComment;
}
