import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { interned } from '../support/text.ts';
import { kindOf, knowsKind, parse, spanOf, syntaxErrors } from './ast-grep.ts';
import type { Language, Reparse } from './language.ts';
import type { Parts } from './node.ts';
import { descendants, Node, smallestAround } from './node.ts';
import { languageOfGrammar } from './table.ts';
import type { Tree } from './tree.ts';

interface Origin {
  language: Language;
  /** The text of the file. */
  source: string;
  /** The text that was parsed. */
  parsed: string;
  /** The span in the file for one in the text that was parsed. */
  toFile(span: Span): Span;
  reparse: Reparse;
}

/** Parses a text that is no part of a file, such as a pattern. */
export function parseTree(grammar: string, text: string): Tree {
  return treeOf(parse(grammar, text), text, grammar, text, (span) => span);
}

/**
 * A grammar's tree with the language's repairs. Each call into ast-grep costs microseconds, so a node is fetched
 * only when its parent is looked into.
 */
export function treeOf(raw: SgNode, parsed: string, grammar: string, source: string, toFile: Origin['toFile']): Tree {
  const language = languageOfGrammar(grammar);
  const reparse: Reparse = ({ start }, context, code) => {
    const [prefix = '', suffix = ''] = context.split('§');
    const by = start - prefix.length;
    const place = (span: Span): Span => ({ start: span.start + by, end: span.end + by });
    const text = prefix + code + suffix;
    return treeOf(parse(grammar, text), text, grammar, source, place);
  };
  const root = new RawParts(raw, interned(kindOf(raw)), spanOf(raw), { language, source, parsed, toFile, reparse })
    .node;
  return {
    grammar,
    root,
    errors: lazy(() => syntaxErrors(raw, grammar).map((node) => toFile(spanOf(node)))),
    *nodesOf(kinds) {
      // What a repair or an island holds is not in the grammar's own tree.
      const hosts = language.reshaped ?? [];
      const any = [...new Set([...kinds, ...hosts])]
        .filter((kind) => knowsKind(grammar, kind))
        .map((kind) => ({ kind }));
      const [seen, entered] = [new Set<Node>(), new Set<Node>()];
      for (const found of any.length > 0 ? raw.findAll({ rule: { any } }) : []) {
        const span = toFile(spanOf(found));
        const isHost = hosts.includes(String(found.kind()));
        let node: Node | undefined = smallestAround(root, span);
        if (isHost && entered.has(node)) continue;
        const nodes = isHost ? [...descendants(node)] : [];
        for (const each of nodes) entered.add(each);
        for (; node && (isHost || node.end - node.start <= span.end - span.start); node = node.parent) nodes.push(node);
        for (const each of nodes) if (!seen.has(each) && seen.add(each) && kinds.includes(each.kind)) yield each;
      }
    },
  };
}

/** Fetches a node's children from ast-grep. */
class RawParts implements Parts {
  readonly node: Node;
  readonly #raw: SgNode;
  /** In the text that was parsed. */
  readonly #span: Span;
  readonly #origin: Origin;

  constructor(raw: SgNode, kind: string, span: Span, origin: Origin) {
    this.#raw = raw;
    this.#span = span;
    this.#origin = origin;
    const { start, end } = origin.toFile(span);
    const isNamed = kind.includes('_', 1)
      ? kind[0] !== '_' && !kind.endsWith('!')
      : kind === 'identifier' || (/^\w/.test(kind) && raw.isNamed());
    this.node = new Node(origin.source, kind, start, end, isNamed, this);
  }

  children(): Node[] {
    const origin = this.#origin;
    const raws = this.node.isNamed ? this.#raw.children() : [];
    const kinds = raws.map((raw) => interned(kindOf(raw)));
    const spans = laidEndToEnd(raws, kinds, this.#span, origin.parsed) ?? raws.map(spanOf);
    const nodes = raws.map((raw, at) => new RawParts(raw, kinds[at] as string, spans[at] as Span, origin).node);
    return origin.language.repair?.(nodes, this.node, origin.reparse) ?? nodes;
  }

  startsOf(role: string): number[] {
    return this.#raw.fieldChildren(role).map((child) => this.#origin.toFile(spanOf(child)).start);
  }

  island(): Node | undefined {
    return this.#origin.language.island?.(this.node, this.#origin.reparse);
  }
}

/** Above this length, copying a node's text costs more than asking for its range. */
const LONGEST_COPIED = 4000;

/**
 * The spans of children, from their texts: ast-grep gives a text three times as quickly as a range, and a mark is its
 * own text. Undefined unless they make up their parent with only white space between them.
 */
function laidEndToEnd(
  raws: readonly SgNode[],
  kinds: readonly string[],
  parent: Span,
  parsed: string,
): Span[] | undefined {
  if (parent.end - parent.start > LONGEST_COPIED * raws.length) return undefined;
  const spans: Span[] = [];
  let at = parent.start;
  for (let index = 0; index < raws.length; index++) {
    const kind = kinds[index] as string;
    const text = /^[^\w\s]+$/.test(kind) ? kind : (raws[index] as SgNode).text();
    while (parsed.charCodeAt(at) <= 32) at++;
    if (text === '' || !parsed.startsWith(text, at)) return undefined;
    spans.push({ start: at, end: at + text.length });
    at += text.length;
  }
  return at === parent.end ? spans : undefined;
}
