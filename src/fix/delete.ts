import type { Span } from '../model/span.ts';
import type { Node } from '../syntax/node.ts';

/** Kinds from which a child can go without its neighbours taking its place. */
const LIST =
  /^(?:program|module|source_file|translation_unit|array|object|dictionary|set|tuple|statements|named_imports|export_clause|literal_value)$|block|body|list|case|default$|arguments|parameters|_element$|_pattern$|^object_type/;

/** The span that removes a match with its separator and any line that it leaves blank; undefined if it cannot go. */
export function deletionOf(match: Span, node: Node | undefined, source: string): Span | undefined {
  let { start, end } = match;
  if (node && !node.kind.endsWith('comment')) {
    let outer = node;
    const parent = node.parent;
    if (parent && parent.kind === 'expression_statement' && parent.items.length === 1) {
      end += Math.max(0, parent.end - node.start - (end - start));
      outer = parent;
    }
    const holder = outer.parent;
    const isAddition =
      /^(?:[:@<]|->|as\b|else\b|finally\b|#\[)/.test(source.slice(start, start + 8)) || /modifier/.test(outer.kind);
    if (holder && !LIST.test(holder.kind) && !isAddition) return undefined;
    // The arguments after it would move up.
    if (holder && /argument(?:s|_list)$|^tuple$/.test(holder.kind) && outer.kind !== 'keyword_argument')
      return undefined;
    // Without semicolons, the statements on both sides would run together.
    const [before, after] = [source.slice(Math.max(0, start - 200), start), source.slice(end, end + 200)];
    if (
      /statement$/.test(outer.kind) &&
      (/[^\s;{:]\s*$/.test(before) || followsItsLike(outer)) &&
      /^\s*[([`]/.test(after)
    )
      return undefined;
    const separator = /^[ \t]*[,;]/.exec(source.slice(end, end + 100))?.[0];
    const commaBefore = /,[ \t]*$/.exec(source.slice(Math.max(0, start - 100), start))?.[0];
    if (!isAddition && separator && !/[,;]/.test(source[end - 1] ?? '')) end += separator.length;
    else if (!isAddition && commaBefore) return { start: start - commaBefore.length, end };
    if (isAddition && /\S/.test(source[start - 1] ?? '')) return { start, end };
  }
  return withBlanks({ start, end }, source, node !== undefined);
}

/** The statement before it may be deleted too, and its semicolon with it. */
function followsItsLike(node: Node): boolean {
  const opening = (each: Node | undefined): string | undefined => each?.text.match(/^\w*/)?.[0];
  return node.text.endsWith(';') && opening(node.previous) === opening(node);
}

function withBlanks(span: Span, source: string, tidies: boolean): Span {
  let { start, end } = span;
  while (source[start - 1] === ' ' || source[start - 1] === '\t') start--;
  while (source[end] === ' ' || source[end] === '\t') end++;
  const lineEnd = /^(?:\r?\n|$)/.exec(source.slice(end, end + 2))?.[0];
  const startsLine = start === 0 || source[start - 1] === '\n';
  if (source[span.end - 1] === '\n' || source.slice(span.start, span.end).trim() === '') return span;
  if (lineEnd !== undefined && startsLine) return { start, end: end + lineEnd.length };
  if (!tidies) return span;
  return lineEnd !== undefined ? { start, end } : { start: span.start, end };
}
