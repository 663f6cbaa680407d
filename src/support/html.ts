import type { Tokenizer, TokenizerCallbacks } from 'htmlparser2';
import type { Span } from '../model/span.ts';
import { lazy } from './collections.ts';
import { requireOwn } from './package.ts';

const library = lazy((): { Tokenizer: typeof Tokenizer } => requireOwn('htmlparser2'));

/** A `{{` that is not closed within this many characters is text. */
const LONGEST_INTERPOLATION = 2000;

/** A tag or a comment, from its `<` to its `>`. */
export interface Markup extends Span {
  type: 'open' | 'close' | 'empty' | 'comment';
  /** In lower case, as are the names of the attributes. */
  name: string;
  attributes: Map<string, string>;
}

/** The tags and comments of a page or a component. What a template has in `{{ … }}` is code, and no markup. */
export function markupIn(text: string): Markup[] {
  const found: Markup[] = [];
  for (let from: number | undefined = 0; from !== undefined; ) from = tokenize(text, from, found);
  return found;
}

/** Adds the markup from an offset on. Returns where to go on, if an interpolation has to be passed over. */
function tokenize(whole: string, from: number, found: Markup[]): number | undefined {
  const text = whole.slice(from);
  let tag = markupAt('open', '', 0, 0);
  let attribute = '';
  let resumeAt: number | undefined;
  function markupAt(type: Markup['type'], name: string, start: number, end: number): Markup {
    return { type, name: name.toLowerCase(), start: from + start, end: from + end, attributes: new Map() };
  }
  const finish = (type: Markup['type']) => (last: number) => found.push({ ...tag, type, end: from + last + 1 });
  const ignore = (): void => undefined;
  const callbacks: TokenizerCallbacks = {
    onopentagname(start, end) {
      tag = markupAt('open', text.slice(start, end), start - 1, end);
    },
    onattribname(start, end) {
      attribute = text.slice(start, end).toLowerCase();
      tag.attributes.set(attribute, '');
    },
    onattribdata: (start, end) =>
      tag.attributes.set(attribute, (tag.attributes.get(attribute) ?? '') + text.slice(start, end)),
    onopentagend: finish('open'),
    onselfclosingtag: finish('empty'),
    onclosetag: (start, end) =>
      found.push(
        markupAt('close', text.slice(start, end), text.lastIndexOf('<', start), text.indexOf('>', end) + 1 || end),
      ),
    oncomment: (start, end) => found.push(markupAt('comment', '', text.lastIndexOf('<', start - 1), end + 1)),
    ontext(start, end) {
      const last = found.at(-1);
      const isCode = last?.type === 'open' && (last.name === 'script' || last.name === 'style');
      const after = isCode ? undefined : endOfInterpolation(text, start, end);
      if (after === undefined) return;
      resumeAt = from + after;
      tokenizer.pause();
    },
    onattribend: ignore,
    onattribentity: ignore,
    oncdata: ignore,
    ondeclaration: ignore,
    onend: ignore,
    onprocessinginstruction: ignore,
    ontextentity: ignore,
  };
  const tokenizer = new (library().Tokenizer)({ decodeEntities: false, recognizeSelfClosing: true }, callbacks);
  tokenizer.write(text);
  return resumeAt;
}

/** Where a `{{` ends that a stretch of text leaves open. */
function endOfInterpolation(text: string, start: number, end: number): number | undefined {
  const stretch = text.slice(start, end);
  const opening = stretch.lastIndexOf('{{');
  if (opening < 0 || stretch.includes('}}', opening)) return undefined;
  const closing = text.slice(end, end + LONGEST_INTERPOLATION).indexOf('}}');
  return closing < 0 ? undefined : end + closing + 2;
}
