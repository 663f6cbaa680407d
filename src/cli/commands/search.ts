import { type SearchMatch, type SearchResult, searchPattern } from '../../operations/search.ts';
import type { Palette } from '../../report/format.ts';
import { inert, inertJson } from '../../report/inert.ts';
import { shortMatch } from '../../report/text.ts';
import { plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { log, logNotices, paletteFor, print } from '../terminal.ts';

interface SearchFlags extends ProjectFlags {
  language?: string;
  format: 'text' | 'json';
}

export async function searchCommand(pattern: string, paths: string[], flags: SearchFlags): Promise<void> {
  const result = await inProject(flags, { paths }, (project) => searchPattern(project, pattern, flags.language));
  if (flags.format === 'json') return print(inertJson(result));
  const palette = await paletteFor(process.stdout);
  print(result.matches.map((match) => formatMatch(match, palette)).join(''));
  await logNotices(result.notices);
  const { length } = result.matches;
  const files = new Set(result.matches.map(({ file }) => file)).size;
  if (length > 0) log(`${length} ${length === 1 ? 'match' : 'matches'} in ${plural(files, 'file')}.\n`);
  else print(explainSilence(pattern, result));
}

function formatMatch({ file, line, column, match, captures, via }: SearchMatch, palette: Palette): string {
  const values = Object.entries(captures).map(
    ([name, text]) => `  ${palette.faint(`$${name} =`)} ${inert(shortMatch(text))}\n`,
  );
  if (via) values.push(`  ${palette.faint(inert(via))}\n`);
  return `${palette.strong(`${inert(file)}:${line}:${column}`)}: ${inert(shortMatch(match))}\n${values.join('')}`;
}

function explainSilence(pattern: string, { readings }: SearchResult): string {
  const lines = readings.map(({ language, files, readAs }) => {
    const reading = readAs.length > 0 ? `read as ${readAs.join(' or ')}` : 'not valid';
    return `  ${language} (${plural(files, 'file')}): ${reading}\n`;
  });
  const shell = pattern.includes('$') ? '' : 'If you typed metavariables, the shell took them: use single quotes.\n';
  return (
    `No matches for ${inert(shortMatch(pattern))}\n${lines.join('') || '  There are no source files here.\n'}${shell}` +
    '`forge parse FILE --ast` shows how the code that you expected is read.\n'
  );
}
