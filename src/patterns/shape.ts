import type { SgNode } from '@ast-grep/napi';
import { contains, type Span } from '../model/span.ts';
import { kindOf, locator, spanOf } from '../syntax/ast-grep.ts';
import { type Branch, branch, hasKind, type Shape, type Syntax } from '../syntax/syntax.ts';
import type { Hole } from './holes.ts';
import { GAP, NAME, type Spelt, type SpeltHole, trimmed } from './spelling.ts';
import { prose, quotedString, quoteMark, stringContent } from './text-shapes.ts';

/** One way to understand a pattern. Several nodes in a row are a branch of the kind `sequence`. */
export interface Reading {
  shape: Shape;
  /** For a sequence that starts with a keyword or punctuation, the kind that it is a part of. */
  partOf?: string;
  /** Holes that turned out to be plain text inside a string. */
  literal: Hole[];
  /** Whether some node has text that is in none of its children. ast-grep's own patterns ignore such text. */
  hasHiddenText: boolean;
}

/** Turns the part of a tree that came from the pattern into a shape, if it is one node or a row of siblings. */
export function toReading(root: SgNode, spelt: Spelt, written: string, syntax: Syntax): Reading | undefined {
  return new ShapeReader(spelt, written, syntax).read(root);
}

class ShapeReader {
  readonly #spelt: Spelt;
  readonly #written: string;
  readonly #syntax: Syntax;
  readonly #unplaced: Set<SpeltHole>;
  #isValid = true;
  #hasHiddenText = false;

  constructor(spelt: Spelt, written: string, syntax: Syntax) {
    this.#spelt = spelt;
    this.#written = written;
    this.#syntax = syntax;
    this.#unplaced = new Set(spelt.holes);
  }

  read(root: SgNode): Reading | undefined {
    const { span } = this.#spelt;
    let node = locator(root)(span);
    // A comment's parts are not nodes to a user.
    if (node.parent() && this.#isComment(node.parent() as SgNode)) node = node.parent() as SgNode;
    const beyond = node.children().filter((child) => this.#span(child).start >= span.end);
    const isList = !node.parent() || (this.#isBody(node) && !/^[{]/.test(node.child(0)?.kind().toString() ?? ''));
    const isWhole = !isList && this.#span(node).start === span.start && beyond.every((child) => this.#isFiller(child));
    const shape = isWhole ? this.#shape(node) : this.#sequence(node);
    const unplaced = [...this.#unplaced];
    if (!this.#isValid || unplaced.some(({ spelling }) => spelling !== NAME)) return undefined;
    const startsWithToken = shape.type === 'branch' && shape.children[0]?.type === 'token' && !shape.children[0].kind;
    return {
      shape,
      partOf: !isWhole && startsWithToken ? kindOf(node) : undefined,
      literal: unplaced.map(({ hole }) => hole),
      hasHiddenText: this.#hasHiddenText,
    };
  }

  #sequence(parent: SgNode): Branch {
    const { span, text } = this.#spelt;
    const row = parent.children().filter((child) => {
      const { start, end } = this.#span(child);
      return start < span.end && end > span.start;
    });
    const named = row.filter((child) => child.isNamed());
    const [first, last] = [row[0], row.at(-1)];
    if (!first || !last || named.length === 0 || this.#span(first).start !== span.start) this.#isValid = false;
    // Half of a bracket pair is no fragment.
    if (row.some((child) => !child.isNamed() && /^[()[\]{}]$/.test(child.text()))) this.#isValid = false;
    if (last && !last.isNamed() && !/^[,;]?$/.test(last.text().trim())) this.#isValid = false;
    // A parser may put in a separator that it does not show, and so accept `a b`.
    for (const [index, child] of row.entries()) {
      const next = row[index + 1];
      if (!next?.isNamed() || !child.isNamed() || this.#isComment(child) || this.#isComment(next)) continue;
      const seam = text.slice(this.#span(child).end - 1, this.#span(next).start);
      if (!/[\n;,}]/.test(seam) && !/^(?:@|#!?\[)/.test(child.text())) this.#isValid = false;
    }
    const isBetween = (child: SgNode): boolean => child !== first && child !== last;
    const kept = row.filter((child) => !(this.#isComment(child) && isBetween(child)));
    return branch('sequence', ...this.#children(parent, kept, { start: 0, end: text.length }));
  }

  #shape(node: SgNode, parent?: SgNode): Shape {
    const kind = kindOf(node);
    const span = this.#span(node);
    const hole = node.isNamed() ? this.#holeAt(span, kind) : undefined;
    if (hole) return this.#place(hole, kind, parent);
    const written = this.#writtenAt(span);
    const isQuoted = parent !== undefined && this.#syntax.eitherQuote?.includes(kindOf(parent));
    const quote = isQuoted && !/content|fragment|escape/.test(kind) ? quoteMark(written) : undefined;
    if (quote) return quote;
    if (!node.isNamed()) return { type: 'token', text: written };
    if (this.#isComment(node) || kind === 'jsx_text') return this.#prose(kind, span);

    const children = node.children();
    // The parser has made something up to complete it, or has read it as Flow.
    if (kind.startsWith('flow_')) this.#isValid = false;
    if (
      children.some(
        (child) => child.isNamed() && child.text() === '' && !/content|fragment|heredoc/.test(kindOf(child)),
      )
    )
      this.#isValid = false;
    if (children.length === 0 || this.#hidesText(node, children)) {
      this.#hasHiddenText ||= children.length > 0;
      if (!/content|fragment/.test(kind)) return { type: 'token', kind, text: written };
      // `$HOME` in a string is likely meant as it stands, but `$$$` is not.
      const spreads = this.#takeHoles(spanOf(node), ({ marks }) => marks === '$$$');
      const text = this.#writtenAt(spanOf(node));
      return spreads.length > 0 ? stringContent(kind, text, spreads) : { type: 'token', kind, text };
    }
    const unplacedBefore = this.#unplaced.size;
    const inside = children.filter((child) => spanOf(child).start < this.#spelt.span.end);
    if (!children.slice(inside.length).every((child) => this.#isFiller(child))) this.#isValid = false;
    // The JavaScript grammar allows holes in every list, and the language only in arrays.
    const hasHole = inside.some((child, at) => kindOf(child) === ',' && /^[,({]$/.test(kindOf(inside[at - 1] ?? node)));
    if (hasHole && !/array|token_tree|tuple/.test(kind)) this.#isValid = false;
    const parts = this.#children(node, inside, span);
    const isPlain = this.#unplaced.size === unplacedBefore && parts.every(({ type }) => type !== 'branch');
    const string = isPlain && this.#syntax.eitherQuote?.includes(kind) ? quotedString(kind, written) : undefined;
    return string ?? branch(kind, ...parts);
  }

  /** The children's shapes, with the spreads that were left out put back between them. */
  #children(parent: SgNode, nodes: readonly SgNode[], range: Span): Shape[] {
    const isBlank = (node: SgNode): boolean => !/content|fragment/.test(kindOf(node)) && node.text().trim() === '';
    // A spread's stand-in may be several nodes, as the `a;;` of a `for`.
    const within = (hole: Span): SgNode[] => nodes.filter((node) => contains(hole, this.#span(node)));
    const wide = [...this.#unplaced].filter(
      (each) => each.spelling !== NAME && each.hole.marks === '$$$' && within(each).length > 1,
    );
    const fillers = new Set(wide.flatMap(within));
    const placed = nodes
      .filter((node) => !isBlank(node) && !fillers.has(node))
      .map((node) => ({ start: this.#span(node).start, shape: this.#shape(node, parent) }));
    for (const gap of this.#unplaced) {
      if ((gap.spelling !== GAP && !wide.includes(gap)) || !contains(range, gap)) continue;
      const isInChild = nodes.some((node) => contains(this.#span(node), gap));
      // `($$$A, x)` without its spread is no longer a tuple.
      if (isInChild || kindOf(parent).startsWith('parenthesized')) this.#isValid = false;
      placed.push({ start: gap.start, shape: this.#place(gap, '', parent) });
    }
    return intoBareLists(placed.sort((a, b) => a.start - b.start).map(({ shape }) => shape));
  }

  #holeAt(span: Span, kind: string): SpeltHole | undefined {
    const bare = ({ start, end }: Span): string => this.#spelt.text.slice(start, end).replace(/\s*[,;]$/, '');
    const found = this.#spelt.holes.find((each) => each.start === span.start && each.spelling !== GAP);
    if (!found) return undefined;
    const isSpread = found.hole.marks === '$$$';
    if (isSpread && kind === this.#syntax.bareBlock) return undefined;
    // `$$$;` is still a spread, but `$A;` is an expression statement.
    const isSame = isSpread || found.spelling !== NAME ? bare(found) === bare(span) : found.end === span.end;
    return isSame ? found : undefined;
  }

  #place(spelt: SpeltHole, kind: string, parent: SgNode | undefined): Shape {
    this.#unplaced.delete(spelt);
    const { name, marks } = spelt.hole;
    if (marks === '$$$') return { type: 'spread', name };
    // An escape splits a string's content into several nodes, and a macro's argument is several tokens.
    const isRun = /string_(?:content|fragment)|literal_content/.test(kind) || this.#isFlat(parent);
    return isRun ? { type: 'spread', name, oneItem: true } : { type: 'variable', name, anyToken: marks === '$$' };
  }

  #prose(kind: string, span: Span): Shape {
    this.#hasHiddenText = true;
    return prose(
      kind,
      this.#writtenAt(span),
      this.#takeHoles(span, () => true),
    );
  }

  /** The holes within a piece of text, with offsets from its start. */
  #takeHoles(span: Span, isWanted: (hole: Hole) => boolean): Hole[] {
    const inside = this.#spelt.holes.filter(
      (each) => each.spelling === NAME && contains(span, each) && isWanted(each.hole),
    );
    const offset = this.#spelt.toWritten(span.start);
    for (const each of inside) this.#unplaced.delete(each);
    return inside.map(({ hole }) => ({ ...hole, start: hole.start - offset, end: hole.end - offset }));
  }

  #hidesText(node: SgNode, children: readonly SgNode[]): boolean {
    let position = spanOf(node).start;
    let hidden = '';
    for (const child of children) {
      const { start, end } = spanOf(child);
      hidden += this.#spelt.text.slice(position, start);
      position = end;
    }
    return /[^\s;\\]/.test(hidden + this.#spelt.text.slice(position, spanOf(node).end));
  }

  /** What a context adds to complete a statement: its end, or an empty body. */
  #isFiller(node: SgNode): boolean {
    return (
      (!node.isNamed() && /^[;:]?$/.test(node.text().trim())) ||
      (this.#isBody(node) && /^(?:\{\}|pass)$/.test(node.text()))
    );
  }

  #isBody(node: SgNode): boolean {
    return this.#syntax.bodies?.includes(kindOf(node)) ?? false;
  }

  #isComment(node: SgNode): boolean {
    return this.#syntax.comments.includes(kindOf(node));
  }

  #isFlat(node: SgNode | undefined): boolean {
    return node !== undefined && (this.#syntax.flat?.includes(kindOf(node)) ?? false);
  }

  #span(node: SgNode): Span {
    return trimmed(this.#spelt.text, spanOf(node));
  }

  #writtenAt({ start, end }: Span): string {
    return this.#written.slice(this.#spelt.toWritten(start), this.#spelt.toWritten(end));
  }
}

/** Some grammars wrap a block's statements in a list. A spread beside that list belongs in it. */
function intoBareLists(shapes: Shape[]): Shape[] {
  const at = shapes.findIndex((shape) => hasKind(shape, 'statement_list'));
  const list = shapes[at];
  if (list?.type !== 'branch') return shapes;
  const spreads = (part: Shape[]): Shape[] => part.filter(({ type }) => type === 'spread');
  const children = [...spreads(shapes.slice(0, at)), ...list.children, ...spreads(shapes.slice(at))];
  return shapes
    .filter(({ type }) => type !== 'spread')
    .map((shape) => (shape === list ? { ...list, children } : shape));
}
