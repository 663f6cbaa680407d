import type { SgNode } from '@ast-grep/napi';
import { applyEdits, type Span } from '../model/span.ts';
import { lastAtOrBefore, lazy } from '../support/collections.ts';
import { locator, parse, syntaxErrors } from './ast-grep.ts';
import type { Island } from './language.ts';
import type { Block } from './source.ts';
import { languageOfGrammar } from './table.ts';

/** Some of a file's code, with a tree to search: a block, a hollowed block, or an island in either. */
export interface Region extends Span {
  grammar: string;
  /** The code itself, for a prefilter. */
  code: string;
  parsed(): Parsed;
  islands(): Region[];
}

export interface Parsed {
  root: SgNode;
  /** What was parsed. Offsets in the tree refer to it. */
  text: string;
  /** The file offset for an offset in `text`. */
  toFile(offset: number): number;
  errors(): SgNode[];
  /** The smallest named node that holds a span of `text`. */
  locate(span: Span): SgNode;
}

export function wholeBlock(block: Block): Region {
  const toFile = (offset: number): number => offset + block.start;
  return region(block, block.grammar, block.text, () => parsedFrom(block.tree(), block.text, block.grammar, toFile));
}

/**
 * Only what is needed to parse the code around the anchors, which are offsets in the block. Parsing is most of the
 * cost of a scan. Undefined when the whole block has to be parsed.
 */
export function hollowedBlock(block: Block, anchors: readonly number[]): Region | undefined {
  const edits = languageOfGrammar(block.grammar).hollow?.(block.text, anchors, block.grammar);
  if (!edits) return undefined;
  const text = applyEdits(block.text, edits);
  let removed = 0;
  const shifts = edits.map((edit) => {
    removed += edit.end - edit.start - edit.text.length;
    return { from: edit.end - removed, by: removed };
  });
  const toFile = (offset: number): number =>
    block.start + offset + (shifts[lastAtOrBefore(shifts, offset, ({ from }) => from)]?.by ?? 0);
  const parsed = { ...parsedFrom(parse(block.grammar, text), text, block.grammar, toFile), errors: () => [] };
  // How a parser recovers from an error depends on all the text around it.
  return parsed.root.find({ rule: { kind: 'ERROR' } }) ? undefined : region(block, block.grammar, text, () => parsed);
}

function region({ start, end }: Span, grammar: string, code: string, parser: () => Parsed): Region {
  const parsed = lazy(parser);
  const islands = lazy(() => {
    const found = languageOfGrammar(grammar).islands?.(parsed().root) ?? [];
    return found.map((island) => islandRegion(island, parsed(), grammar));
  });
  return { start, end, grammar, code, parsed, islands };
}

function islandRegion(island: Island, host: Parsed, grammar: string): Region {
  const code = host.text.slice(island.start, island.end);
  const start = host.toFile(island.start);
  return region({ start, end: start + code.length }, grammar, code, () => {
    const attempt = (context: string, spelt: string): Parsed => {
      const [prefix = '', suffix = ''] = context.split('§');
      const toFile = (offset: number): number => offset - prefix.length + start;
      return parsedFrom(parse(grammar, prefix + spelt + suffix), prefix + code + suffix, grammar, toFile);
    };
    for (const context of island.contexts) {
      const parsed = attempt(context, code);
      if (parsed.errors().length === 0) return parsed;
    }
    const loosened = attempt(island.contexts[0] ?? '§', island.loosen?.(code) ?? code);
    return loosened.errors().length === 0 ? loosened : attempt(island.contexts[0] ?? '§', code);
  });
}

function parsedFrom(root: SgNode, text: string, grammar: string, toFile: Parsed['toFile']): Parsed {
  return { root, text, toFile, locate: locator(root), errors: lazy(() => syntaxErrors(root, grammar)) };
}
