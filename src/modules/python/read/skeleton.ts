import type { Span } from '../../../model/span.ts';
import { endOfMatch } from '../../../syntax/brace-outline.ts';
import type { Outline, Part } from '../../../syntax/outline.ts';
import { gapsIn, holdsAny, withGaps } from '../../../syntax/outline.ts';
import { offsetsInCode } from '../../tree-facts.ts';

/** What marks a class as a model, which its framework keeps a list of. */
export const MODEL_FIELD: RegExp = /= (?:models|fields|db)\.[A-Z]|__tablename__/;
const TELLING = new RegExp(`\\bimport\\b|${MODEL_FIELD.source}`, 'g');
const DEFINITION = /[ \t]*(?:@|def\s|class\s|async\s+def\s)/y;

const PLAIN_DEFINITION = /(?:(?:async\s+)?def|class)[ \t]+([A-Za-z_]\w*)[ \t]*[(:[]/y;

/** A function or class without decorators, of which the tokens tell all that matters. */
export interface Definition {
  name: string;
  start: number;
  /** Of a class: its bases. */
  header: string;
}

/**
 * All but the module's own statements, without the bodies of its definitions, and the imports anywhere. The plain
 * definitions at the top go too, and are added to `plain`.
 */
export function pythonGaps(outline: Outline, text: string, plain: Definition[]): Span[] {
  const telling = offsetsInCode(TELLING, text, outline);
  const ofModule = new Set<Part>();
  const gaps = gapsIn(outline, (part, outer) => {
    PLAIN_DEFINITION.lastIndex = part.start;
    const [head, name] = (!outer && !holdsAny(part, telling) && PLAIN_DEFINITION.exec(text)) || [];
    if (head && name) {
      const end = part.start + head.length;
      const header = head[0] === 'c' && !head.endsWith(':') ? text.slice(end, text.indexOf('):', end) + 1 || end) : '';
      plain.push({ name, start: part.start + head.lastIndexOf(name), header });
      return 'nothing';
    }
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
