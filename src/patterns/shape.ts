import { contains, outermostFirst, type Span, sameSpan, trimmed } from '../model/span.ts';
import type { Language } from '../syntax/language.ts';
import { literalOf, type StringLiteral, stringOf } from '../syntax/literals.ts';
import { locate, Node } from '../syntax/node.ts';
import { type Branch, branch, type Quoted, type Shape, type Syntax, token } from '../syntax/syntax.ts';
import type { Hole } from './holes.ts';
import { importedBy } from './import-shapes.ts';
import { DEEP, GAP, NAME, type Spelt, type SpeltHole } from './spelling.ts';
import { prose, stringContent } from './text-shapes.ts';

/** One way to understand a pattern. Several nodes in a row are a branch of the kind `sequence`. */
export interface Reading {
  shape: Shape;
  /** For a sequence that starts with a keyword or punctuation, the kind that it is a part of. */
  partOf?: string;
  /** Holes that turned out to be plain text inside a string. */
  literal: Hole[];
}

/** Turns the part of a tree that came from the pattern into a shape, if it is one node or a row of siblings. */
export function toReading(root: Node, spelt: Spelt, written: string, language: Language): Reading | undefined {
  return new ShapeReader(spelt, written, language).read(root);
}

class ShapeReader {
  readonly #spelt: Spelt;
  readonly #written: string;
  readonly #language: Language;
  readonly #syntax: Syntax;
  readonly #unplaced: Set<SpeltHole>;
  #isValid = true;

  constructor(spelt: Spelt, written: string, language: Language) {
    this.#spelt = spelt;
    this.#written = written;
    this.#language = language;
    this.#syntax = language.syntax;
    this.#unplaced = new Set(spelt.holes);
  }

  read(root: Node): Reading | undefined {
    const { span } = this.#spelt;
    let node = locate(root, span, false);
    // A comment's parts are not nodes to a user.
    if (node.parent?.isComment) node = node.parent;
    const beyond = node.children.filter((child) => this.#span(child).start >= span.end);
    const isList = !node.parent || (this.#isBody(node) && node.children[0]?.kind !== '{');
    const isWhole = !isList && this.#span(node).start === span.start && beyond.every((child) => this.#isFiller(child));
    const shape = isWhole ? this.#shape(node) : this.#sequence(node);
    const unplaced = [...this.#unplaced];
    if (!this.#isValid || unplaced.some(({ spelling }) => spelling !== NAME)) return undefined;
    const startsWithToken = shape.type === 'branch' && shape.children[0]?.type === 'token' && !shape.children[0].kind;
    return {
      shape,
      partOf: !isWhole && startsWithToken ? node.kind : undefined,
      literal: unplaced.map(({ hole }) => hole),
    };
  }

  #sequence(parent: Node): Branch {
    const { span, text } = this.#spelt;
    const row = parent.children.filter(
      (child) => this.#span(child).start < span.end && this.#span(child).end > span.start,
    );
    const [first, last] = [row[0], row.at(-1)];
    if (!first || !row.some((child) => child.isNamed) || this.#span(first).start !== span.start) this.#isValid = false;
    // Half of a bracket pair is no fragment.
    if (row.some((child) => /^[()[\]{}]$/.test(child.kind))) this.#isValid = false;
    if (last && !last.isNamed && !/^[,;]?$/.test(last.text.trim())) this.#isValid = false;
    // A parser may put in a separator that it does not show, and so accept `a b`.
    for (const [index, child] of row.entries()) {
      const next = row[index + 1];
      if (!next?.isNamed || !child.isNamed || child.isComment || next.isComment) continue;
      const seam = text.slice(this.#span(child).end - 1, this.#span(next).start);
      if (!/[\n;,}]/.test(seam) && !/^(?:@|#!?\[)/.test(child.text)) this.#isValid = false;
    }
    const kept = row.filter((child) => !child.isComment || child === first || child === last);
    return branch('sequence', ...this.#children(parent, kept, { start: 0, end: text.length }));
  }

  #shape(node: Node): Shape {
    const { kind, children } = node;
    const span = this.#span(node);
    const hole = node.isNamed ? this.#holeAt(span, kind) : undefined;
    if (hole) return this.#place(hole, kind, node.parent);
    const written = this.#writtenAt(span);
    if (!node.isNamed) return { type: 'token', text: written };
    if (node.isComment || kind === 'jsx_text')
      return prose(
        kind,
        written,
        this.#takeHoles(span, () => true),
      );
    const string = stringOf(node, this.#language);
    if (string) return this.#quoted(node, string);
    if (kind.startsWith('call') && children[0]?.text === DEEP) return this.#deep(node);
    // The parser has made something up to complete it, or has read it as Flow.
    const isMadeUp = (child: Node): boolean =>
      child.isNamed && child.text === '' && !/content|fragment|heredoc/.test(child.kind);
    if (kind.startsWith('flow_') || children.some(isMadeUp)) this.#isValid = false;
    if (children.length === 0 || this.#hidesText(node) || kind === 'boolean_literal') return this.#leaf(node, written);
    const inside = children.filter((child) => child.start < this.#spelt.span.end);
    if (!children.slice(inside.length).every((child) => this.#isFiller(child))) this.#isValid = false;
    // The JavaScript grammar allows holes in every list, and the language only in arrays.
    const hasHole = inside.some((child, at) => child.kind === ',' && /^[,({]$/.test(inside[at - 1]?.kind ?? ''));
    if (hasHole && !/array|token_tree|tuple/.test(kind)) this.#isValid = false;
    const parsed = node.island?.kind === 'macro_arguments' ? this.#aside(node.island) : undefined;
    const imports = importedBy(node, this.#language, this.#spelt);
    return { ...branch(kind, ...this.#children(node, inside, span)), parsed, imports };
  }

  #leaf(node: Node, written: string): Shape {
    const { kind } = node;
    if (!/content|fragment/.test(kind))
      return { type: 'token', kind, text: written, value: literalOf(node, this.#language) };
    // `$HOME` in a string is likely meant as it stands, but `$$$` is not.
    const spreads = this.#takeHoles(node, ({ marks }) => marks === '$$$');
    const text = this.#writtenAt(node);
    return spreads.length > 0 ? stringContent(kind, text, spreads) : { type: 'token', kind, text };
  }

  /** A second reading of the same holes. */
  #aside(island: Node): Branch | undefined {
    const reader = new ShapeReader(this.#spelt, this.#written, this.#language);
    const [open, close] = ['(', ')'].map(token) as [Shape, Shape];
    const shape = branch(island.kind, open, ...reader.#children(island, island.children.slice(1, -1), island), close);
    return reader.#isValid ? shape : undefined;
  }

  #deep(call: Node): Shape {
    const [inner, more] = call.children.at(-1)?.items ?? [];
    if (!inner || more) this.#isValid = false;
    return { type: 'deep', inner: inner ? this.#shape(inner) : branch('') };
  }

  #quoted(node: Node, { prefix, content, substitutions }: StringLiteral): Quoted {
    const isWanted = (each: SpeltHole): boolean =>
      each.spelling === NAME &&
      contains(content, each) &&
      !substitutions.some((code) => contains(code, each)) &&
      (each.hole.marks === '$$$' || sameSpan(each, content));
    const parts: Quoted['parts'] = [];
    let position = content.start;
    for (const each of [...substitutions, ...this.#spelt.holes.filter(isWanted)].sort(outermostFirst)) {
      parts.push(this.#writtenAt({ start: position, end: each.start }));
      position = each.end;
      if ('hole' in each) this.#unplaced.delete(each);
      parts.push(
        'hole' in each
          ? { type: 'spread', name: each.hole.name, oneItem: each.hole.marks !== '$$$' }
          : (this.#shape(each) as Branch),
      );
    }
    const written = this.#writtenAt(node);
    const asWritten = new Node(written, node.kind, 0, written.length, true);
    asWritten.parent = node.parent;
    const value = parts.length === 0 ? literalOf(asWritten, this.#language) : undefined;
    parts.push(this.#writtenAt({ start: position, end: content.end }));
    return { type: 'quoted', kind: node.kind, prefix, parts: parts.filter((part) => part !== ''), written, value };
  }

  /** The children's shapes, with the spreads that were left out put back between them. */
  #children(parent: Node, nodes: readonly Node[], range: Span): Shape[] {
    const isBlank = (node: Node): boolean => !/content|fragment/.test(node.kind) && node.text.trim() === '';
    // A spread's stand-in may be several nodes, as the `a;;` of a `for`.
    const within = (hole: Span): Node[] => nodes.filter((node) => contains(hole, this.#span(node)));
    const wide = [...this.#unplaced].filter(
      (each) => each.spelling !== NAME && each.hole.marks === '$$$' && within(each).length > 1,
    );
    const fillers = new Set(wide.flatMap(within));
    const placed = nodes
      .filter((node) => !isBlank(node) && !fillers.has(node))
      .map((node) => ({ start: this.#span(node).start, shape: this.#shape(node) }));
    for (const gap of this.#unplaced) {
      if ((gap.spelling !== GAP && !wide.includes(gap)) || !contains(range, gap)) continue;
      const isInChild = nodes.some((node) => contains(this.#span(node), gap));
      // `($$$A, x)` without its spread is no longer a tuple.
      if (isInChild || parent.kind.startsWith('parenthesized')) this.#isValid = false;
      placed.push({ start: gap.start, shape: this.#place(gap, '', parent) });
    }
    return placed.sort((a, b) => a.start - b.start).map(({ shape }) => shape);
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

  #place(spelt: SpeltHole, kind: string, parent: Node | undefined): Shape {
    this.#unplaced.delete(spelt);
    const { name, marks } = spelt.hole;
    if (marks === '$$$') return { type: 'spread', name };
    // An escape splits a string's content into several nodes, and a macro's argument is several tokens.
    const isRun =
      /string_(?:content|fragment)|literal_content/.test(kind) || this.#syntax.flat?.includes(parent?.kind ?? '');
    return isRun ? { type: 'spread', name, oneItem: true } : { type: 'variable', name, anyToken: marks === '$$' };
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

  /** Whether the node has text that is in none of its children. */
  #hidesText({ start, end, children, source }: Node): boolean {
    const gaps = [start, ...children.map((child) => child.end)].map((from, at) =>
      source.slice(from, children[at]?.start ?? end),
    );
    return /[^\s;\\]/.test(gaps.join(''));
  }

  /** What a context adds to complete a statement: its end, or an empty body. */
  #isFiller(node: Node): boolean {
    return (
      (!node.isNamed && /^[;:]?$/.test(node.text.trim())) || (this.#isBody(node) && /^(?:\{\}|pass)$/.test(node.text))
    );
  }

  #isBody({ kind }: Node): boolean {
    return this.#syntax.bodies?.includes(kind) ?? false;
  }

  #span(node: Node): Span {
    return trimmed(this.#spelt.text, node);
  }

  #writtenAt({ start, end }: Span): string {
    return this.#written.slice(this.#spelt.toWritten(start), this.#spelt.toWritten(end));
  }
}
