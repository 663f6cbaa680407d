import type { Span } from '../../../model/span.ts';
import { endOfMatch } from '../../../syntax/brace-outline.ts';
import type { Outline, Part } from '../../../syntax/outline.ts';
import { gapsIn, holdsAny, withGaps } from '../../../syntax/outline.ts';
import { offsetsInCode } from '../../tree-facts.ts';

/** What marks a class as a model, which its framework keeps a list of. */
export const MODEL_FIELD: RegExp = /= (?:models|fields|db)\.[A-Z]|__tablename__/;
const TELLING = new RegExp(`\\bimport\\b|${MODEL_FIELD.source}`, 'g');
const DEFINITION = /[ \t]*(?:@|def\s|class\s|async\s+def\s)/y;

/** All but the module's own statements, without the bodies of its definitions, and the imports anywhere. */
export function pythonGaps(outline: Outline, text: string): Span[] {
  const telling = offsetsInCode(TELLING, text, outline);
  const ofModule = new Set<Part>();
  const gaps = gapsIn(outline, (part, outer) => {
    const isOwn = !outer || ofModule.has(outer);
    if (isOwn && endOfMatch(DEFINITION, text, part.start) < 0) ofModule.add(part);
    return isOwn || holdsAny(part, telling) ? 'frame' : 'nothing';
  });
  const texts = outline.prose.filter(
    ({ start, end }) => end - start > 80 && text[start] !== '#' && text[start] === text[start + 1],
  );
  return withGaps(
    gaps,
    texts.map(({ start, end }) => ({ start: start + 3, end })),
  );
}
