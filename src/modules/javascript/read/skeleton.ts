import type { Span } from '../../../model/span.ts';
import { outline } from '../../../syntax/javascript/braces.ts';
import { blankOut } from '../../blank-out.ts';

/** A smaller file is parsed whole, which also finds every syntax error in it. */
const WORTHWHILE = 3000;
/** What comes before braces that hold names of imports or exports, or the bindings of an exported declaration. */
const BEFORE_NAMES =
  /(?:\b(?:import|export|type|const|let|var|with|assert|global)|[,[]|\b(?:module|namespace)\s+\S+)\s*$/;

/**
 * The text with its comments and the insides of its top-level bodies blanked, at the same offsets. It has the same
 * imports and exports, and oxc spends most of its time writing out the syntax tree of the rest.
 */
export function skeletonOf(text: string, grammar: string): { text: string; comments: Span[] } | undefined {
  const found = text.length >= WORTHWHILE && !text.includes('\n<<<<<<< ') && outline(text, grammar !== 'TypeScript');
  if (!found) return undefined;
  const { blocks, comments } = found;
  const code = blankOut(text, [...comments], '\n');
  const bodies = blocks
    .filter(({ start, parent }) => parent < 0 && !BEFORE_NAMES.test(code.slice(Math.max(0, start - 80), start)))
    .map(({ start, end }) => ({ start: start + 1, end: end - 1 }));
  return { text: blankOut(code, bodies), comments };
}
