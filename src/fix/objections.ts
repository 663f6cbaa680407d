import { contains } from '../model/span.ts';
import type { Captures } from '../patterns/capture.ts';
import { isPrivate } from '../patterns/holes.ts';
import { isContinued, isOptionalChain } from '../syntax/javascript/chains.ts';
import { descendants, type Node } from '../syntax/node.ts';
import type { Piece } from './layout.ts';
import type { Token } from './tokens.ts';

/** A fix about to be written: the pattern that matched, and the template's pieces without the empty ones. */
interface Case {
  pattern: readonly Token[];
  pieces: readonly Piece[];
  captures: Captures;
  node: Node | undefined;
}

/** Harm that a parse of the result would not show. */
const OBJECTIONS: [reason: string, applies: (fix: Case) => boolean][] = [
  ['it would drop the statements that $$$ passes over; name the spread to keep or drop them', dropsStatements],
  ['it would put a comma after a comment', putsCommaAfterComment],
  ['the captured text would end the comment that it goes into', closesComment],
  ['the captured text would become code in a template string', startsInterpolation],
  ['the captured code would become text in JSX; put it in braces', turnsCodeIntoJsxText],
  ['it would drop a hole in an array', dropsHole],
  ['it would also rename a key or an export', renamesShorthand],
  ['it would cut an optional chain in two', cutsOptionalChain],
  ['the braces in the captured text would become code in an f-string', startsReplacementField],
  ['it would use a keyword or spread argument as a value', misusesArgument],
  ['it would drop the tuple that a subscript makes of its comma or star', dropsSubscriptTuple],
  ['the attribute or decorator before it would apply to other code', strandsAttribute],
];

export function objectionTo(fix: Case): string | undefined {
  return OBJECTIONS.find(([, applies]) => applies(fix))?.[0];
}

function dropsStatements({ pattern, captures }: Case): boolean {
  let depth = 0;
  return pattern.some(({ text, gap, name = '', isSpread }, at) => {
    depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
    const startsStatement = depth === 0 && (gap.endsWith('\n') || pattern[at - 1]?.text === ';');
    return startsStatement && isSpread && isPrivate(name) && captures.get(name)?.text;
  });
}

function putsCommaAfterComment({ pieces, captures }: Case): boolean {
  return pieces.some(
    ({ name = '' }, at) =>
      captures.get(name)?.endsInComment && pieces[at + 1]?.text === ',' && !pieces[at + 1]?.keepsGap,
  );
}

function renamesShorthand({ node, pieces }: Case): boolean {
  const isShort =
    node?.kind.startsWith('shorthand_') ||
    (/^(?:export_specifier|shorthand_field_initializer)$/.test(node?.parent?.kind ?? '') &&
      node?.parent?.children.length === 1);
  return isShort === true && pieces.length > 0 && !pieces.some(({ text }) => text === ':' || text === 'as');
}

function closesComment({ pieces, captures }: Case): boolean {
  let literal = '';
  return pieces.some(({ gap, text, name }) => {
    if (name === undefined) literal += gap + text;
    return (
      name !== undefined &&
      literal.lastIndexOf('/*') > literal.lastIndexOf('*/') &&
      captures.get(name)?.text.includes('*/')
    );
  });
}

function startsInterpolation({ pattern, pieces, captures }: Case): boolean {
  const isTemplate = (tokens: readonly Token[]): boolean => tokens.some(({ text, name }) => text === '`' && !name);
  const isText = ({ name = '' }: Piece): boolean =>
    !captures.get(name)?.node && /\$\{|`/.test(captures.get(name)?.text ?? '');
  return isTemplate(pieces) && !isTemplate(pattern) && pieces.some(isText);
}

function startsReplacementField({ pattern, pieces, captures }: Case): boolean {
  const isFormat = (tokens: readonly Token[]): boolean =>
    tokens.some(
      ({ text, name }, at) =>
        !name && /^(?:r?f|fr)$/i.test(text) && /^["']$/.test(`${tokens[at + 1]?.gap}${tokens[at + 1]?.text}`),
    );
  const hasBraces = ({ name = '' }: Piece): boolean => {
    const capture = captures.get(name);
    return !!capture && !capture.node && !capture.nodes && /[{}]/.test(capture.text);
  };
  return isFormat(pieces) !== isFormat(pattern) && pieces.some(hasBraces);
}

function turnsCodeIntoJsxText({ pieces, captures, node }: Case): boolean {
  if (node?.parent?.kind !== 'jsx_element') return false;
  let braces = 0;
  let isInTag = false;
  return pieces.some(({ text, name, isSpread }) => {
    if (name === undefined) {
      braces += Number(text === '{') - Number(text === '}');
      if (braces === 0 && /[<>]/.test(text)) isInTag = text.includes('<');
      return false;
    }
    const captured = isSpread ? undefined : captures.get(name)?.node;
    return captured && braces === 0 && !isInTag && !/^jsx_|^string_fragment$/.test(captured.kind);
  });
}

/** In `[, a]` the comma is an element, though a pattern passes over it as a separator. */
function dropsHole({ pieces, captures, node }: Case): boolean {
  const hole = /[[,]\s*,/;
  if (!node || !hole.test(node.text) || hole.test(pieces.map(({ gap, text }) => gap + text).join(''))) return false;
  const isHole = ({ kind, previous }: Node): boolean => kind === ',' && /^[[,]$/.test(previous?.kind ?? '');
  return [...descendants(node)].some(
    (each) => isHole(each) && ![...captures.values()].some((capture) => contains(capture, each)),
  );
}

/** Where `a?.b` gives nothing, the rest of its chain is skipped. That stays so only if the fix is such a chain too. */
function cutsOptionalChain({ pattern, pieces, captures, node }: Case): boolean {
  if (!node) return false;
  const prefixes = [...captures.values()].flatMap((each) =>
    each.node && isContinued(each.node) && isOptionalChain(each.node) ? each.node : [],
  );
  const isImplied =
    node.text.includes('?.') && !pattern.some(({ text }) => text === '?') && pieces.some(({ text }) => text === '?.');
  if (prefixes.length === 0 && !isImplied && !(isContinued(node) && isOptionalChain(node))) return false;
  const outline = (tokens: readonly Token[]): string =>
    tokens.map(({ name, text }) => name ?? text.replace(/^\w+$|^\?\.$/, (word) => (word === '?.' ? '.' : 'a'))).join();
  const isRenaming = outline(pattern) === outline(pieces);
  const keepsStart = (pattern[0]?.name ?? pattern[0]?.text) === (pieces[0]?.name ?? pieces[0]?.text);
  return (
    !isRenaming &&
    !(keepsStart && isChain(pattern) && isChain(pieces) && prefixes.every(({ start }) => start === node.start))
  );
}

function isChain(tokens: readonly Token[]): boolean {
  let depth = 0;
  const outer = tokens.filter(({ text, name }) => {
    if (!name && ')]}'.includes(text)) depth--;
    return (!name && '([{'.includes(text) ? depth++ : depth) === 0;
  });
  return (
    outer.length > 1 &&
    outer.every(
      ({ text, name }, at) =>
        /^(?:[()[\].?]|\?\.)?$/.test(text) ||
        ((name || /^[\w$]+$/.test(text)) && (at === 0 || outer[at - 1]?.text.endsWith('.'))),
    )
  );
}

function misusesArgument({ pieces, captures }: Case): boolean {
  const isArgument = ({ kind }: Node): boolean =>
    /^keyword_argument$|_splat$|^spread_element$|^variadic_argument$/.test(kind);
  return pieces.some(({ name = '', isSpread }, at) => {
    const capture = captures.get(name);
    const nodes = isSpread ? (capture?.nodes?.() ?? []) : [capture?.node ?? []].flat();
    if (!nodes.some(isArgument) || (isSpread && pieces.length === 1 && !nodes[0]?.parent?.kind.startsWith('argument')))
      return false;
    return !/^[([{,]$/.test(pieces[at - 1]?.text ?? '') || !/^[)\]},]$/.test(pieces[at + 1]?.text ?? '');
  });
}

/** The key of `a[b,]` and of `a[*b]` is a tuple, though a pattern sees one item. */
function dropsSubscriptTuple({ pieces, captures, node }: Case): boolean {
  if (!node || pieces.some(({ text, name }) => !name && text === '[')) return false;
  const hasTuple = ({ kind, items, children }: Node): boolean =>
    kind === 'subscript' && items.length === 2 && (items[1]?.kind === 'list_splat' || children.at(-2)?.kind === ',');
  return [...descendants(node)].some(
    (each) => hasTuple(each) && ![...captures.values()].some((capture) => contains(capture, each)),
  );
}

function strandsAttribute({ pieces, node }: Case): boolean {
  const item = node?.parent?.kind === 'expression_statement' ? node.parent : node;
  const isAttribute = (each: Node | undefined): boolean => /^(?:attribute_item|decorator)$/.test(`${each?.kind}`);
  if (!isAttribute(item?.previous) || isAttribute(item)) return false;
  let depth = 0;
  const splits = pieces.slice(0, -1).some(({ text }) => {
    depth += Number(text === '{') - Number(text === '}');
    return depth === 0 && text === ';';
  });
  return pieces.length === 0 || splits;
}
