import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../model/span.ts';
import { lazy } from '../support/collections.ts';
import { interned } from '../support/text.ts';
import { knowsKind, parse, spanOf, syntaxErrors } from './ast-grep.ts';
import type { Language, Reparse } from './language.ts';
import { descendants, Node, smallestAround } from './node.ts';
import { languageOfGrammar } from './table.ts';
import type { Tree } from './tree.ts';

interface Origin {
  language: Language;
  /** The text of the file. */
  source: string;
  /** The span in the file for one in the text that was parsed. */
  toFile(span: Span): Span;
  reparse: Reparse;
}

/** Parses a text that is no part of a file, such as a pattern. */
export function parseTree(grammar: string, text: string): Tree {
  return treeOf(parse(grammar, text), grammar, text, (span) => span);
}

/**
 * A grammar's tree with the language's repairs. Each call into ast-grep costs microseconds, so a node is fetched
 * only when its parent is looked into.
 */
export function treeOf(raw: SgNode, grammar: string, source: string, toFile: Origin['toFile']): Tree {
  const language = languageOfGrammar(grammar);
  const reparse: Reparse = ({ start }, context, code) => {
    const [prefix = '', suffix = ''] = context.split('§');
    const by = start - prefix.length;
    const place = (span: Span): Span => ({ start: span.start + by, end: span.end + by });
    return treeOf(parse(grammar, prefix + code + suffix), grammar, source, place);
  };
  const root = wrap(raw, { language, source, toFile, reparse });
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

function wrap(raw: SgNode, origin: Origin): Node {
  const { language, source, toFile, reparse } = origin;
  const kind = interned(String(raw.kind()));
  const { start, end } = toFile(spanOf(raw));
  const isNamed = kind.includes('_', 1) ? kind[0] !== '_' && !kind.endsWith('!') : /^\w/.test(kind) && raw.isNamed();
  const node: Node = new Node(source, kind, start, end, isNamed, {
    children() {
      const children = isNamed ? raw.children().map((child) => wrap(child, origin)) : [];
      return language.repair?.(children, node, reparse) ?? children;
    },
    startsOf: (role) => raw.fieldChildren(role).map((child) => toFile(spanOf(child)).start),
    island: language.island && (() => language.island?.(node, reparse)),
  });
  return node;
}
