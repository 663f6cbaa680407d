import type { SgNode } from '@ast-grep/napi';
import { applyEdits, type Span } from '../model/span.ts';
import { syntaxErrors } from './ast-grep.ts';
import { mended } from './javascript/mend.ts';
import type { Block } from './source.ts';
import { languageOfGrammar } from './table.ts';
import { parseRaw } from './tree-sitter.ts';

/** A part of a block as ast-grep reads it. Add `start` to an offset in `root` to get one in the file. */
interface RawPiece extends Span {
  root: SgNode;
  /** The code is valid, so an error in `root` is the grammar's. */
  isValid: boolean;
}

const known = new WeakMap<Block, RawPiece[]>();

/**
 * The trees in which ast-grep's rules search a block: usually one. After an error the grammar can lose its way for the
 * rest of a file, so where oxc accepts the file, each statement that the grammar rejects is parsed on its own.
 */
export function rawPieces(block: Block): RawPiece[] {
  const pieces = known.get(block) ?? split(block);
  known.set(block, pieces);
  return pieces;
}

function split(block: Block): RawPiece[] {
  const { grammar, start, end } = block;
  const isClean = (root: SgNode): boolean => syntaxErrors(root, grammar).length === 0;
  if (!languageOfGrammar(grammar).isScript || isClean(block.raw()) || !block.script().isWhole) {
    return [{ start, end, root: block.raw(), isValid: false }];
  }
  const { program } = block.script();
  const text = mended(' '.repeat(start) + block.text, program);
  const whole = { start, end, root: parseRaw(grammar, text.slice(start)), isValid: true };
  if (isClean(whole.root)) return [whole];
  const rejected = program.body
    .map((each) => ({
      start: each.start,
      end: each.end,
      root: parseRaw(grammar, text.slice(each.start, each.end)),
      isValid: true,
    }))
    .filter(({ root }) => !isClean(root));
  const rest = applyEdits(
    text,
    rejected.map((each) => ({ ...each, text: ' '.repeat(each.end - each.start) })),
  );
  return [{ ...whole, root: parseRaw(grammar, rest.slice(start)) }, ...rejected];
}
