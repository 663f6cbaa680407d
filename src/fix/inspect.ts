import type { SgNode } from '@ast-grep/napi';
import { contains, type Span, sameSpan } from '../model/span.ts';
import { trimmed } from '../patterns/spelling.ts';
import { lastAtOrBefore, lazy } from '../support/collections.ts';
import { kindOf, spanOf } from '../syntax/ast-grep.ts';
import { type Region, wholeBlock } from '../syntax/regions.ts';
import type { Source } from '../syntax/source.ts';
import { languageOfGrammar } from '../syntax/table.ts';

const TEXTUAL = /string|comment|heredoc|jsx_text|regex/;

export type Standing = 'alone' | 'part' | 'unparsed';

interface Place {
  node: SgNode;
  region: Region;
  /** Add it to an offset in the node's tree to get one in the file. */
  shift: number;
}

/** Answers questions about how a file parses. */
export class Inspector {
  readonly #text: string;
  readonly #regions: () => Region[];

  constructor(source: Source) {
    this.#text = source.text;
    this.#regions = lazy(() => source.blocks.map(wholeBlock));
  }

  errorCount(): number {
    return this.#regions().reduce((sum, { grammar, parsed }) => {
      const { root, text, errors } = parsed();
      return sum + errors().length + (languageOfGrammar(grammar).strictErrors?.(root, text, grammar) ?? 0);
    }, 0);
  }

  /** How the span stands in the code: as a statement of its own, as a part of one, or among tokens that do not parse. */
  standingOf(span: Span): Standing {
    const place = this.#locate(span);
    if (!place) return 'part';
    const { bodies = [], flat = [] } = languageOfGrammar(place.region.grammar).syntax;
    if (flat.includes(kindOf(place.node))) return 'unparsed';
    let outer: SgNode | null = place.node;
    while (outer && (sameSpan(this.#spanOf(outer, place), span) || kindOf(outer) === 'expression_statement'))
      outer = outer.parent();
    return !outer?.parent() || bodies.includes(kindOf(outer)) ? 'alone' : 'part';
  }

  isInString(offset: number): boolean {
    const node = this.#locate({ start: offset, end: offset + 1 })?.node;
    return node !== undefined && /string|heredoc/.test(kindOf(node));
  }

  /** Whether the span still is one piece of code, and has not bonded with the operators around it. */
  isOperand(span: Span, wasBody: boolean, origin?: SgNode): boolean {
    const place = this.#locate(span);
    if (!place || this.#isOpaque(place)) return true;
    const { node, region } = place;
    const own = this.#spanOf(node, place);
    const { bodies = [], needsParentheses } = languageOfGrammar(region.grammar).syntax;
    // A generator as the only argument shares the call's parentheses.
    if (!sameSpan(own, span))
      return /generator_expression|comprehension/.test(kindOf(node)) && own.start === span.start - 1;
    if (!wasBody && bodies.includes(kindOf(node)) && this.#text[span.start] === '{') return false;
    return !needsParentheses?.(node, origin);
  }

  startsStatement(offset: number): boolean {
    const place = this.#locate({ start: offset, end: offset + 1 });
    if (!place || this.#spanOf(place.node, place).start !== offset) return false;
    return startingWith(place.node).some((node) => /_(?:statement|declaration)$/.test(kindOf(node)));
  }

  /** Whether the span is whole statements, members or list items, perhaps but for a final separator. */
  isRow(span: Span, isFragment: boolean): boolean {
    const place = this.#locate(span);
    if (!place || this.#isOpaque(place)) return true;
    // In `new a.b()()`, the call `a.b()` has come apart into a constructor and its arguments.
    if (kindOf(place.node) === 'new_expression' && !isFragment && this.#spanOf(place.node, place).start < span.start)
      return false;
    const endsWith = (node: SgNode): boolean =>
      /^\s*[;,]?$/.test(this.#text.slice(span.end, this.#spanOf(node, place).end));
    const own = this.#spanOf(place.node, place);
    if (own.start === span.start && own.end !== span.end && endsWith(place.node)) return true;
    const row = place.node.children().filter((child) => {
      const { start, end } = this.#spanOf(child, place);
      return start < span.end && end > span.start;
    });
    const [first, last] = [row[0], row.at(-1)];
    // A span that is exactly one node has been judged as an operand.
    if (!first || !last || sameSpan(own, span)) return false;
    const hasOperator = !isFragment && row.some((child) => !child.isNamed() && !/^[,;\n]$/.test(kindOf(child)));
    return this.#spanOf(first, place).start === span.start && endsWith(last) && !hasOperator;
  }

  #isOpaque({ node, region }: Place): boolean {
    const isFlat = languageOfGrammar(region.grammar).syntax.flat?.includes(kindOf(node));
    return isFlat || (TEXTUAL.test(kindOf(node)) && !kindOf(node).endsWith('comment'));
  }

  #spanOf(node: SgNode, { shift }: Place): Span {
    const { start, end } = spanOf(node);
    return trimmed(this.#text, { start: start + shift, end: end + shift });
  }

  #locate(span: Span, regions = this.#regions()): Place | undefined {
    const region = regions[lastAtOrBefore(regions, span.start, ({ start }) => start)];
    if (!region || !contains(region, span)) return undefined;
    const { locate, toFile } = region.parsed();
    const inner = this.#locate(span, region.islands());
    if (inner && inner.region.parsed().errors().length === 0) return inner;
    const shift = toFile(0);
    return { node: locate({ start: span.start - shift, end: span.end - shift }), region, shift };
  }
}

/** The node, and the nodes around it that start where it does. */
function startingWith(node: SgNode): SgNode[] {
  const nodes = [node];
  for (let outer = node.parent(); outer && spanOf(outer).start === spanOf(node).start; outer = outer.parent())
    nodes.push(outer);
  return nodes;
}
