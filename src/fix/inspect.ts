import { contains, type Span, sameSpan, trimmed } from '../model/span.ts';
import { lastAtOrBefore } from '../support/collections.ts';
import { parseScript } from '../syntax/javascript/parse-script.ts';
import { enclosing, locate, type Node } from '../syntax/node.ts';
import type { Source } from '../syntax/source.ts';
import type { Syntax } from '../syntax/syntax.ts';
import { languageOfGrammar } from '../syntax/table.ts';

const TEXTUAL = /string|comment|heredoc|jsx_text|regex/;

const GRAVE = 1e6;

export type Standing = 'alone' | 'part' | 'unparsed';

interface Place {
  node: Node;
  syntax: Syntax;
}

/** Answers questions about how a file parses. */
export class Inspector {
  readonly #source: Source;
  readonly #text: string;

  constructor(source: Source) {
    this.#source = source;
    this.#text = source.text;
  }

  /** Whether `(a,)` and `(a)` differ. */
  get hasTuples(): boolean {
    return this.#source.blocks.some(({ grammar }) => grammar === 'python' || grammar === 'rust');
  }

  errorCount(): number {
    return this.#source.blocks.reduce((sum, block) => {
      const { isScript, strictErrors } = languageOfGrammar(block.grammar);
      const byOxc = isScript
        ? parseScript(block.text, this.#source.suffix, block.grammar, 'strictly').errors.length
        : 0;
      // oxc stops at its first grave error, which must weigh more than any number of lesser ones.
      const isRejected = isScript && !block.script().isWhole;
      return sum + byOxc + (isRejected ? GRAVE : 0) + block.tree().errors().length + (strictErrors?.(block) ?? 0);
    }, 0);
  }

  /** How the span stands in the code: as a statement of its own, as a part of one, or among text that is no code. */
  standingOf(span: Span): Standing {
    const place = this.#locate(span);
    if (!place) return 'part';
    const { node, syntax } = place;
    if (this.#isOpaque(place) && !sameSpan(node, span)) return 'unparsed';
    let outer: Node | undefined = node;
    while (outer && (sameSpan(this.#spanOf(outer), span) || outer.kind === 'expression_statement'))
      outer = outer.parent;
    return !outer?.parent || syntax.bodies?.includes(outer.kind) ? 'alone' : 'part';
  }

  isInString(offset: number): boolean {
    return /string|heredoc/.test(this.#locate({ start: offset, end: offset + 1 })?.node.kind ?? '');
  }

  /** Whether the span still is one piece of code, and has not bonded with the operators around it. */
  isOperand(span: Span, wasBody: boolean, origin?: Node): boolean {
    const place = this.#locate(span);
    if (!place || this.#isOpaque(place)) return true;
    const { node, syntax } = place;
    const own = this.#spanOf(node);
    // A generator as the only argument shares the call's parentheses.
    if (!sameSpan(own, span))
      return /generator_expression|comprehension/.test(node.kind) && own.start === span.start - 1;
    const isStatements = origin !== undefined && (node.kind === syntax.bareBlock || !node.parent);
    const isBody = isStatements || (syntax.bodies?.includes(node.kind) && this.#text[span.start] === '{');
    if (!wasBody && isBody) return false;
    return !syntax.needsParentheses?.(node, origin);
  }

  startsStatement(offset: number): boolean {
    let node = this.#locate({ start: offset, end: offset + 1 })?.node;
    while (node?.start === offset && !/_(?:statement|declaration)$/.test(node.kind)) node = node.parent;
    return node?.start === offset;
  }

  /** Whether the span is whole statements, members or list items, perhaps but for a final separator. */
  isRow(span: Span, isFragment: boolean): boolean {
    const place = this.#locate(span);
    if (!place || this.#isOpaque(place)) return true;
    const own = this.#spanOf(place.node);
    // In `new a.b()()`, the call `a.b()` has come apart into a constructor and its arguments.
    if (place.node.kind === 'new_expression' && !isFragment && own.start < span.start) return false;
    const endsWith = (node: Node): boolean => /^\s*[;,]?$/.test(this.#text.slice(span.end, this.#spanOf(node).end));
    if (own.start === span.start && own.end !== span.end && endsWith(place.node)) return true;
    const { children } = place.node;
    const from = Math.max(
      0,
      lastAtOrBefore(children, span.start, ({ start }) => start),
    );
    const to = lastAtOrBefore(children, span.end - 1, ({ start }) => start) + 1;
    const row = children.slice(from, to).filter((child) => this.#spanOf(child).end > span.start);
    const [first, last] = [row[0], row.at(-1)];
    // A span that is exactly one node has been judged as an operand.
    if (!first || !last || sameSpan(own, span)) return false;
    const hasOperator = !isFragment && row.some((child) => !child.isNamed && !/^[,;\n]$/.test(child.kind));
    return this.#spanOf(first).start === span.start && endsWith(last) && !hasOperator;
  }

  #isOpaque({ node, syntax }: Place): boolean {
    return (syntax.flat?.includes(node.kind) ?? false) || (TEXTUAL.test(node.kind) && !node.isComment);
  }

  #spanOf(node: Node): Span {
    return trimmed(this.#text, node);
  }

  #locate(span: Span): Place | undefined {
    const block = this.#source.blocks.find((each) => contains(each, span));
    if (!block) return undefined;
    const node = locate(block.tree().root, span);
    const isUnparsed = ({ kind, parent }: Node): boolean => kind === 'ERROR' && parent?.kind === 'macro_invocation';
    const island = isUnparsed(node) ? node : enclosing(node, isUnparsed);
    const tokens = island?.parent?.children[island.index];
    return { node: tokens ?? node, syntax: languageOfGrammar(block.grammar).syntax };
  }
}
