import { applyEdits, type Edit } from '../model/span.ts';
import { isModulePath } from '../modules/families.ts';
import { planOf } from '../pipeline/plans.ts';
import type { Project } from '../pipeline/project.ts';
import { type ScannedFile, scanFiles } from '../pipeline/scan-files.ts';
import { Lines } from '../support/lines.ts';
import { isSourcePath } from '../syntax/table.ts';
import { withContents } from '../workspace/overlay.ts';
import { commentForms } from './comments.ts';

interface Target {
  project: Project;
  path: string;
  text: string;
}

/** Lines that mean what they do only at the top of a file. */
const HEADER = /^\ufeff?(?:#!|#.*coding[:=]|#\s*syntax=|<\?(?:php|xml)\b|<!doctype\b|---\s*$)/i;
/** Another tool's comment that has to stay directly above its line. */
const FOREIGN_DIRECTIVE = /-next-line\b|@ts-(?:ignore|expect-error)|(?:biome|prettier)-ignore/;
/** Up to the last id of a suppression that gives no reason, which might not hold for a further rule. */
const OPEN_LIST = /forge-ignore(-file)?:[ \t]*[\w./@]+(?:-[\w./@]+|,[ \t]*[\w./@]+)*(?=\s*(?:\*\/\}?|-->)?\s*$)/;

/**
 * An edit that suppresses a rule on a line, or without `line` in the whole file. Whether a comment can stand somewhere
 * depends on strings, JSX and more, so each candidate is scanned, and the first that works is taken.
 */
export async function suppressionEdit(target: Target, id: string, line?: number): Promise<Edit | undefined> {
  const { text } = target;
  const lines = new Lines(text);
  const wasBroken = isBroken(await scan(target, text));
  for (const edit of line === undefined ? forFile(target, lines, id) : forLine(target, lines, id, line)) {
    const after = await scan(target, applyEdits(text, [edit]));
    const movedTo = line !== undefined && /[\r\n]/.test(edit.text) ? line + 1 : line;
    const works = after?.scan?.suppressions?.some(({ ids, covers }) => covers === movedTo && ids.includes(id));
    if (works && (wasBroken || !isBroken(after))) return edit;
  }
  return undefined;
}

function forLine(target: Target, lines: Lines, id: string, line: number): Edit[] {
  const own = lines.textOf(line);
  const previous = line > 1 ? lines.textOf(line - 1) : '';
  const directive = `forge-ignore: ${id}`;
  const canPrecede = !previous.endsWith('\\') && !(line <= 2 && HEADER.test(own));
  const above = canPrecede ? commentsAbove(target, lines, line, directive) : [];
  const end = lines.offsetOf(line) + own.trimEnd().length;
  const forms = isSourcePath(target.path) && !own.endsWith('\\') ? commentForms(target.path, target.text, end) : [];
  const beside = forms.map((form) => insertion(end, ` ${form.replace('§', () => directive)}`));
  return [
    ...[line, line - 1].flatMap((each) => (each > 0 ? extension(lines, each, id) : [])),
    ...(FOREIGN_DIRECTIVE.test(previous) ? [...beside, ...above] : [...above, ...beside]),
  ];
}

function forFile(target: Target, lines: Lines, id: string): Edit[] {
  let line = 1;
  while (line <= 2 && line < lines.count && HEADER.test(lines.textOf(line))) line++;
  return [...extension(lines, line, id), ...commentsAbove(target, lines, line, `forge-ignore-file: ${id}`)];
}

/** Adds the id to a suppression that is on this line already. */
function extension(lines: Lines, line: number, id: string): Edit[] {
  const found = OPEN_LIST.exec(lines.textOf(line));
  return found ? [insertion(lines.offsetOf(line) + found.index + found[0].length, `, ${id}`)] : [];
}

function commentsAbove({ path, text }: Target, lines: Lines, line: number, directive: string): Edit[] {
  const start = lines.offsetOf(line) + (line === 1 && text.startsWith('\ufeff') ? 1 : 0);
  const indent = /^[ \t]*/.exec(lines.textOf(line))?.[0] ?? '';
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  return commentForms(path, text, start).map((form) =>
    insertion(start, indent + form.replace('§', () => directive) + lineEnd),
  );
}

function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

async function scan({ project, path }: Target, text: string): Promise<ScannedFile | undefined> {
  const workspace = withContents(project.workspace, new Map([[path, Buffer.from(text)]]));
  return (await scanFiles(project, workspace, [{ path, plan: planOf([]), wantsModule: isModulePath(path) }])).files[0];
}

function isBroken(file: ScannedFile | undefined): boolean {
  return (file?.module?.syntaxErrorLine ?? file?.scan?.syntaxErrorLine) !== undefined;
}
