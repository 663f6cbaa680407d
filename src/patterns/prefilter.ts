import type { Leniency } from '../model/formula.ts';
import { ensure } from '../support/collections.ts';
import type { Language } from '../syntax/language.ts';
import { offsetsOf } from '../syntax/scopes.ts';
import type { Shape, Token } from '../syntax/syntax.ts';
import { segmentsOf } from './names.ts';

/** What a file has to hold for a match. Literals are not among it, as a value has many spellings. */
export interface Needs {
  /** Whole words. A name that is imported under another still stands in the import. */
  words: string[];
  /** A word or a mark that lies within every match, unless it has been renamed. */
  anchor?: { text: string; mayBeRenamed?: boolean };
}

/** A file can match only if it meets one of these. */
export type Prefilter = Needs[];

export const PASS_ALL: Prefilter = [{ words: [] }];

const WORD = /^[A-Za-z_]\w*$/;
/** Keywords and marks for which Semgrep takes nothing else. */
const STEADY =
  /^(?:if|for|while|try|with|class|def|func|fn|new|throw|raise|await|switch|select|go|defer|lambda|[=!]==?|%)$/;
const expressions = new Map<string, RegExp>();

export function mayMatch(prefilter: Prefilter, text: string): boolean {
  return prefilter.some((needs) => meets(needs, text));
}

export function meets({ words, anchor }: Needs, text: string): boolean {
  const has = (word: string): boolean =>
    ensure(expressions, word, () => new RegExp(`(?<![A-Za-z_])${word}\\b`)).test(text);
  return words.every(has) && text.includes(anchor?.text ?? '');
}

/** Where a text has the anchors of the needs that it meets. Undefined if one of those has none. */
export function anchorsIn(prefilter: Prefilter, text: string): number[] | undefined {
  const anchors = new Set(prefilter.filter((needs) => meets(needs, text)).map(({ anchor }) => anchor?.text));
  return anchors.has(undefined) ? undefined : [...anchors].flatMap((anchor) => offsetsOf(anchor ?? '', text));
}

export function needsOf(top: Shape, { id, semantics }: Language, leniency: Leniency | undefined): Needs {
  // A match may then be spread over several statements.
  const isScattered = leniency?.symbolic_propagation === true;
  const words = new Set<string>();
  let best: { anchor?: Needs['anchor']; weight: number } = { weight: 0 };
  const offer = (text: string, weight: number, mayBeRenamed?: boolean): void => {
    if (weight > best.weight) best = { anchor: { text, mayBeRenamed }, weight };
  };
  /** `isWithin` is false for what may lie outside the node at which a match starts. */
  const visit = (shape: Shape, isWithin: boolean, isImport: boolean): void => {
    const names = (semantics && segmentsOf(shape, semantics))?.filter((each): each is Token => each.type === 'token');
    if (names) {
      for (const { text } of names) if (WORD.test(text)) words.add(text);
      const last = names.at(-1)?.text ?? '';
      if (isWithin) offer(last, 100 + last.length, true);
    } else if (shape.type === 'branch') {
      const isImporting = isImport || /^(?:import|use)_/.test(shape.kind);
      const first = leniency ? shape.children[0] : shape.children.find(({ type }) => type !== 'spread');
      for (const child of shape.children)
        visit(child, isWithin && (shape.kind !== 'sequence' || child === first), isImporting);
    } else if (shape.type === 'deep') visit(shape.inner, isWithin, isImport);
    else if (shape.type === 'quoted') {
      for (const part of shape.parts) if (typeof part !== 'string') visit(part, isWithin, isImport);
      if (isImport)
        for (const word of shape.value?.text?.replace(/^node:/, '').match(/\b[A-Za-z_]\w*/g) ?? []) words.add(word);
    } else if (shape.type === 'text') {
      const whole = shape.words.filter((word) => WORD.test(word));
      for (const word of whole) words.add(word);
      for (const word of isWithin ? whole : []) offer(word, 50 + word.length);
    } else if (shape.type === 'token' && !shape.value && !/content|fragment|escape/.test(shape.kind ?? '')) {
      // Semgrep takes one keyword for another, and an import has many forms.
      if (
        !shape.kind &&
        ((leniency && !STEADY.test(shape.text)) || (isImport && (id === 'go' || !/^(?:import|use)$/.test(shape.text))))
      )
        return;
      if (WORD.test(shape.text)) words.add(shape.text);
      const isTelling = WORD.test(shape.text) || /^[-+*/%&|^<>!=?@~]{1,4}$/.test(shape.text);
      if (isWithin && isTelling)
        offer(shape.text, (shape.kind ? 100 : WORD.test(shape.text) ? 20 : 0) + shape.text.length);
    }
  };
  visit(top, !isScattered, false);
  return { words: [...words], anchor: best.anchor };
}

/** What a file needs to meet every one of these. Where the combinations would be many, some are left out. */
export function needsAll(prefilters: readonly Prefilter[]): Prefilter {
  return prefilters.reduce((both, next) => {
    if (both.length * next.length > 64) return both.some(({ words }) => words.length === 0) ? next : both;
    return both.flatMap((a) => next.map((b) => ({ words: [...new Set([...a.words, ...b.words])] })));
  }, PASS_ALL);
}
