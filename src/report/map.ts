import type { MapAnswer } from '../model/insight.ts';
import { plural } from '../support/text.ts';
import { inert } from './inert.ts';

export function formatMap({ files, omitted }: Pick<MapAnswer, 'files' | 'omitted'>): string {
  const sections = files.map(({ file, symbols }) => {
    const lines = symbols.map(({ name, kind, signature, doc }) => {
      const [owner] = name.split('.');
      const isNested = kind === 'method' && symbols.some((each) => each.name === owner);
      const shown =
        kind === 'method' && !isNested && !signature.includes(owner ?? '') ? `${owner}: ${signature}` : signature;
      return `${isNested ? '  ' : ''}- ${asCode(shown)}${doc ? `: ${asProse(doc)}` : ''}\n`;
    });
    return `### ${asCode(file)}\n${lines.length > 0 ? '\n' : ''}${lines.join('')}`;
  });
  return [...sections, ...(omitted > 0 ? [`(${plural(omitted, 'more name')})\n`] : [])].join('\n');
}

/** The marks between which a map is written must not appear in it. */
function asCode(text: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)));
  const pad = text.includes('`') ? ' ' : '';
  return `${fence}${pad}${inert(text).replaceAll('<!--', '<! --')}${pad}${fence}`;
}

/** Agents read the text as it is, so it keeps its code spans, and gets backslashes in place of entities. */
function asProse(text: string): string {
  return inert(text)
    .replaceAll('<!--', '<! --')
    .replace(/(`+)[^`]+\1|[<[\\`]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}
