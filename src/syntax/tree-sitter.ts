import type { SgNode } from '@ast-grep/napi';
import { applyEdits, outermostFirst, type Span, shifted } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { parse, spanOf, syntaxErrors } from './ast-grep.ts';
import type { Reparse } from './language.ts';
import type { Node } from './node.ts';
import { errorsOfPacked, rootOfPacked } from './packed-parts.ts';
import { rootOfRaw } from './raw-parts.ts';
import { languageOfGrammar } from './table.ts';
import { tokensOf } from './tokens.ts';
import type { Origin, Tree } from './tree.ts';
import { parsePacked } from './wasm.ts';

/** A text as a grammar reads it, by either of the two ways to run one. */
interface Parse {
  text: string;
  root(origin: Origin): Node;
  errors(): readonly Span[];
}

type Parser<P extends Parse = Parse> = (grammar: string, text: string) => P;

function byAstGrep(grammar: string, text: string): Parse & { raw: SgNode } {
  const raw = parse(grammar, text);
  return {
    text,
    raw,
    root: (origin) => rootOfRaw(raw, text, origin),
    errors: lazy(() => syntaxErrors(raw, grammar).map(spanOf)),
  };
}

function byWasm(grammar: string, text: string): Parse {
  const packed = languageOfGrammar(grammar).hasWasm ? parsePacked(grammar, text) : undefined;
  if (!packed) return byAstGrep(grammar, text);
  return { text, root: (origin) => rootOfPacked(packed, origin), errors: lazy(() => errorsOfPacked(packed, grammar)) };
}

/** Parses a text that is no part of a file, such as a pattern. */
export function parseTree(grammar: string, text: string): Tree {
  return treeOf(byAstGrep, grammar, text, text, 0);
}

/** Parses the text that stands at `start` in a file. */
export function parseCode(grammar: string, text: string, source: string, start: number): Tree {
  return treeOf(byWasm, grammar, text, source, start);
}

/** The tree in which ast-grep's own rules search. */
export function parseRaw(grammar: string, text: string): SgNode {
  return parseMended(byAstGrep, grammar, text).raw;
}

function treeOf(parser: Parser, grammar: string, text: string, source: string, shift: number): Tree {
  const { repair = asTheyAre, island = noIsland } = languageOfGrammar(grammar);
  const reparse: Reparse = ({ start }, context, code) => {
    const [prefix = '', suffix = ''] = context.split('§');
    return treeOf(parser, grammar, prefix + code + suffix, source, start - prefix.length);
  };
  const parsed = parseMended(parser, grammar, text);
  const root = parsed.root({
    source,
    shift,
    repair: (children, parent) => repair(children, parent, reparse),
    island: (node) => island(node, reparse),
  });
  return {
    grammar,
    root,
    mended: parsed.text === text ? undefined : parsed.text,
    errors: lazy(() => parsed.errors().map((span) => shifted(span, shift))),
  };
}

/** Where the grammar lags behind its language, a text is parsed again with that code respelt. */
function parseMended<P extends Parse>(parser: Parser<P>, grammar: string, text: string): P {
  const { mend } = languageOfGrammar(grammar);
  const first = parser(grammar, text);
  if (!mend || first.errors().length === 0) return first;
  const tokens = tokensOf(first.root({ source: text, shift: 0, repair: asTheyAre, island: noIsland }));
  const edits = mend(tokens, (part) => parser(grammar, part).errors().length === 0);
  return edits.length > 0 ? parser(grammar, applyEdits(text, edits.sort(outermostFirst))) : first;
}

function asTheyAre(children: Node[]): Node[] {
  return children;
}

function noIsland(): undefined {
  return undefined;
}
