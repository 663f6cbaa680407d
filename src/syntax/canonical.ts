import { contains, type Span } from '../model/span.ts';
import { ensure } from '../support/collections.ts';
import { withoutLayout, words } from '../support/text.ts';
import { operatorOf } from './forms.ts';
import { argumentsOf } from './functions.ts';
import type { Language } from './language.ts';
import { literalOf, stringOf } from './literals.ts';
import type { Node } from './node.ts';

/** Which part of a node is wanted. */
interface View {
  /** Only what lies here. */
  within?: Span;
  without?: Span;
  /** Blocks, the bodies of functions and the children of markup are left out. */
  isHead?: boolean;
}

/** Below this depth code counts as it is written, so that the stack cannot end. */
const DEEPEST = 200;
/** The tree says what these would. */
const PUNCTUATION = new Set(['', ',', ';', '(', ')']);
/** Formatters regroup a chain of one of these. */
const ASSOCIATIVE = new Set(['&&', '||', '??']);

/**
 * Spells the code of one tree in a form that no formatter changes. Comments and punctuation go, literals stand for their
 * values, and brackets follow the tree and not the text: `(a) => ((b))` comes out as `a => b` does.
 */
export class CanonicalForm {
  readonly #language: Language;
  readonly #wholes = new Map<Node, string>();
  readonly #heads = new Map<Node, string>();

  constructor(language: Language) {
    this.#language = language;
  }

  of(node: Node, view: View = {}): string {
    return this.#spell(node, view, 0);
  }

  /** Whether a node is a block, the body of a function, or a child of a markup element. */
  isBody(node: Node): boolean {
    const { syntax, semantics } = this.#language;
    const { kind, parent, index } = node;
    if (syntax.bodies?.includes(kind)) return true;
    if (!parent) return false;
    if (parent.kind === syntax.markup?.element) return index > 0;
    return !!semantics?.functions.includes(parent.kind) && node.plays('body');
  }

  #spell(node: Node, view: View, depth: number): string {
    if (depth > DEEPEST) return withoutLayout(clipped(node, view));
    const { within = node, without, isHead } = view;
    const spell = (): string => {
      const parts = this.#partsOf(node, view, depth);
      return parts.length > 1 ? `(${parts.join(' ')})` : (parts[0] ?? '');
    };
    const isCut = !contains(within, node) || (without !== undefined && contains(node, without));
    return isCut ? spell() : ensure(isHead ? this.#heads : this.#wholes, node, spell);
  }

  #partsOf(node: Node, view: View, depth: number): string[] {
    if (node.isComment || (view.without && contains(view.without, node))) return [];
    const isWhole = contains(view.within ?? node, node);
    const literal = isWhole ? this.#literal(node, view, depth) : undefined;
    if (literal !== undefined) return [literal];
    const { syntax, semantics } = this.#language;
    if (node.children.length === 0 || syntax.strings?.includes(node.kind)) {
      const text = withoutLayout(clipped(node, view)).replaceAll("'", '"');
      return text === '' ? [] : [text];
    }
    const isCall = semantics !== undefined && node.kind in semantics.calls;
    const parts = isCall ? ['call'] : [];
    for (const child of this.#childrenOf(node, isCall))
      if (this.#isInView(child, view)) for (const part of this.#partsInParent(child, view, depth + 1)) parts.push(part);
    return parts;
  }

  #isInView(node: Node, { within = node, isHead }: View): boolean {
    if (node.end <= within.start || node.start >= within.end) return false;
    return !(isHead && this.isBody(node) && contains(within, node));
  }

  /** A formatter may break markup's text anywhere, so each word is a part of the element. */
  #partsInParent(child: Node, view: View, depth: number): string[] {
    const { markup } = this.#language.syntax;
    if (child.kind === markup?.text) return words(clipped(child, view)).filter(Boolean);
    const spelt = this.#spell(child.island ?? child, view, depth);
    const isSpace = child.parent?.kind === markup?.element && spelt === '({ " })';
    return spelt === '' || isSpace ? [] : [spelt];
  }

  #childrenOf(node: Node, isCall: boolean): readonly Node[] {
    const { syntax, semantics } = this.#language;
    const hasBraces = syntax.bodies?.includes(node.kind);
    const list = isCall ? node.field('arguments') : undefined;
    // Without the tables of a language, only parentheses tell a call from a name.
    const keepsParentheses = !semantics && !node.kind.startsWith('parenthesized');
    const isLayout = ({ kind, isNamed, index }: Node): boolean => {
      if (isNamed || (keepsParentheses && kind === '(')) return false;
      if (kind === '{' || kind === '}') return !!hasBraces;
      return PUNCTUATION.has(kind.trim()) || (kind === '|' && index === 0);
    };
    const children = ASSOCIATIVE.has(operatorOf(node)) ? this.#chainOf(node) : node.children;
    return children.flatMap((child) => (child === list ? argumentsOf(node) : isLayout(child) ? [] : child));
  }

  /** The operands and operators of `a && (b && c)`, as one list. */
  #chainOf(top: Node): Node[] {
    const chain: Node[] = [];
    const pending = [...top.children].reverse();
    for (let node = pending.pop(); node; node = pending.pop()) {
      const isGroup = node.kind.startsWith('parenthesized');
      const isLink = node.kind === top.kind && operatorOf(node) === operatorOf(top);
      if (isGroup || isLink) pending.push(...(isGroup ? node.items : node.children).toReversed());
      else chain.push(node);
    }
    return chain;
  }

  #literal(node: Node, view: View, depth: number): string | undefined {
    const { syntax, semantics } = this.#language;
    if (node.kind === syntax.bareKey) return `"${node.text}`;
    if (semantics?.numbers.includes(node.kind)) return literalOf(node, this.#language)?.text ?? node.text.toLowerCase();
    const pieces = node.kind === syntax.joinedStrings ? node.items : [node];
    const contents = pieces.map((piece) => this.#contentOf(piece, view, depth));
    return contents.includes(undefined) ? undefined : `"${withoutLayout(contents.join(''))}`;
  }

  #contentOf(node: Node, view: View, depth: number): string | undefined {
    const string = stringOf(node, this.#language);
    if (!string) return undefined;
    let content = '';
    let at = string.content.start;
    for (const substitution of string.substitutions) {
      content += string.decode(node.source.slice(at, substitution.start)) + this.#spell(substitution, view, depth + 1);
      at = substitution.end;
    }
    return content + string.decode(node.source.slice(at, string.content.end));
  }
}

function clipped({ source, start, end }: Node, { within }: View): string {
  return source.slice(Math.max(start, within?.start ?? start), Math.min(end, within?.end ?? end));
}
