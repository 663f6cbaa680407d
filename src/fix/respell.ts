import type { Respelling } from '../patterns/capture.ts';
import { findHoles } from '../patterns/holes.ts';
import { type Token, tokenize } from './tokens.ts';

/** The tokens of a pattern or a template, with the file's own words for what it names otherwise. */
export function inFileWords(tokens: readonly Token[], respellings: readonly Respelling[], source: string): Token[] {
  const result = [...tokens];
  for (const { start, end, written } of respellings) {
    const wanted = tokenize(written, findHoles(written));
    for (let at = 0; at < result.length; at++) {
      const isHere = wanted.every((token, offset) => isSame(token, result[at + offset], offset === 0));
      const isMember = /^[.:]$/.test(result[at - 1]?.text ?? '') && result[at]?.gap === '';
      if (isHere && !isMember)
        result.splice(at, wanted.length, { gap: result[at]?.gap ?? '', text: source.slice(start, end) });
    }
  }
  return result;
}

/** A module that the template still names, although the file has it under another name or not at all. */
export function unnamedModule(template: readonly Token[], respellings: readonly Respelling[]): string | undefined {
  const roots = respellings.flatMap(({ through, written }) =>
    through === 'alias' ? (/^\w+/.exec(written)?.[0] ?? []) : [],
  );
  return roots.find((root) =>
    template.some(({ text, name }, at) => !name && text === root && template[at - 1]?.text !== '.'),
  );
}

function isSame(wanted: Token, token: Token | undefined, isFirst: boolean): boolean {
  if (!token || (!isFirst && wanted.gap !== token.gap)) return false;
  if (wanted.name || token.name) return wanted.text === token.text || wanted.name === token.name;
  return wanted.text === token.text || (/^["']$/.test(wanted.text) && /^["']$/.test(token.text));
}
