import { ForgeError } from '../../model/errors.ts';
import { rewritePattern, type SearchMatch, type SearchResult, searchPattern } from '../../operations/search.ts';
import type { Palette } from '../../report/format.ts';
import { inert, inertJson } from '../../report/inert.ts';
import { shortMatch } from '../../report/text.ts';
import { plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { log, logNotices, paletteFor, print, printPatch } from '../terminal.ts';

interface SearchFlags extends ProjectFlags {
  language?: string;
  format: 'text' | 'json';
  rewrite?: string;
  fix?: boolean;
}

export async function searchCommand(pattern: string, paths: string[], flags: SearchFlags): Promise<void> {
  if (flags.rewrite !== undefined) return rewriteCommand(pattern, flags.rewrite, paths, flags);
  if (flags.fix) throw new ForgeError('--fix applies a rewrite.', 'Add --rewrite TEMPLATE.');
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

async function rewriteCommand(pattern: string, template: string, paths: string[], flags: SearchFlags): Promise<void> {
  const { fix, language } = flags;
  const [found, { count, files, patch, notices }] = await inProject(
    flags,
    { paths, fix: true, dryRun: !fix, baseline: false },
    async (project) =>
      [
        await searchPattern(project, pattern, language),
        await rewritePattern(project, pattern, template, language),
      ] as const,
  );
  const all = [...found.notices, ...notices];
  if (notices.some(({ code }) => code === 'fix-refused')) process.exitCode = 1;
  if (flags.format === 'json')
    return print(inertJson({ ...found, notices: all, patch: patch?.toString(), rewritten: fix ? count : 0 }));
  if (patch) printPatch(patch);
  await logNotices(all);
  const done = `${count} of ${found.matches.length} ${found.matches.length === 1 ? 'match' : 'matches'}, in ${plural(files, 'file')}`;
  if (found.matches.length === 0) log(explainSilence(pattern, found));
  else log(fix ? `Rewrote ${done}.\n` : `--fix would rewrite ${done}.\n`);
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
