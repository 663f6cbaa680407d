import { type CodeAction, CodeActionKind, type CodeActionParams, type Range, TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Finding } from '../model/report.ts';
import type { Edit } from '../model/span.ts';
import { settleFixes } from '../operations/settle-fixes.ts';
import { isBreakage } from '../plugins/breakage.ts';
import { uniqueBy } from '../support/collections.ts';
import { oneLine, shorten } from '../support/text.ts';
import { toDiagnostic, toRange } from './diagnostics.ts';
import type { CheckedDocument } from './session.ts';
import { suppressionEdit } from './suppress.ts';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.forge`;

export const ACTION_KINDS: readonly string[] = [CodeActionKind.QuickFix, FIX_ALL];

/** A selection may span a whole file, and a menu longer than this helps nobody. */
const MOST_FINDINGS = 20;

export async function codeActions(
  document: CheckedDocument,
  { range, context }: CodeActionParams,
): Promise<CodeAction[]> {
  const isAsked = (kind: string): boolean => context.only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? false;
  const near = findingsAt(document, range).slice(0, MOST_FINDINGS);
  return [
    ...(!context.only?.length || isAsked(CodeActionKind.QuickFix)
      ? [...fixes(document, near), ...(await suppressions(document, near))]
      : []),
    ...(isAsked(FIX_ALL) ? await fixAll(document) : []),
  ];
}

/** Those that the range touches, else those that start on its lines: a cursor is often just beside one. */
function findingsAt({ findings, text }: CheckedDocument, { start, end }: Range): Finding[] {
  const isOrdered = (a: Range['start'], b: Range['start']): boolean =>
    (a.line - b.line || a.character - b.character) <= 0;
  const touched = findings.filter((finding) => {
    const range = toRange(finding, text);
    return isOrdered(range.start, end) && isOrdered(start, range.end);
  });
  return touched.length > 0 ? touched : findings.filter(({ line }) => start.line < line && line <= end.line + 1);
}

function fixes(document: CheckedDocument, findings: readonly Finding[]): CodeAction[] {
  return findings.flatMap((finding) => {
    const { id, fix } = finding;
    if (!fix) return [];
    const title = `Fix ${id}: ${fix.text.trim() ? `replace with ${shorten(oneLine(fix.text), 60)}` : 'remove it'}`;
    const edit = TextEdit.replace(toRange(fix, document.text), fix.text);
    return { ...quickFix(document, finding, title, edit), isPreferred: true };
  });
}

async function suppressions(document: CheckedDocument, findings: readonly Finding[]): Promise<CodeAction[]> {
  const possible = findings.filter(({ id }) => !isBreakage(id));
  // A finding without a match is about the whole file, and would move to the comment's line.
  const inLines = uniqueBy(
    possible.filter(({ match }) => match !== ''),
    ({ id, line }) => `${line} ${id}`,
  );
  const wanted = [
    ...inLines.map((finding) => ({ finding, line: finding.line, where: 'on this line' })),
    ...uniqueBy(possible, ({ id }) => id).map((finding) => ({ finding, line: undefined, where: 'in this file' })),
  ];
  const actions: CodeAction[] = [];
  for (const { finding, line, where } of wanted) {
    const edit = await suppressionEdit(document, finding.id, line);
    if (edit) actions.push(quickFix(document, finding, `Suppress ${finding.id} ${where}`, toTextEdit(document, edit)));
  }
  return actions;
}

/** The same passes as `forge health --fix`, in memory. */
async function fixAll(document: CheckedDocument): Promise<CodeAction[]> {
  const { project, path, text, uri, findings } = document;
  if (!findings.some(({ fix }) => fix)) return [];
  const { changes } = await settleFixes(project, project.workspace, [path]);
  return changes.map(({ after }) => ({
    title: 'Fix all Forge findings in this file',
    kind: FIX_ALL,
    edit: { changes: { [uri]: [toTextEdit(document, changedLines(text, after.toString()))] } },
  }));
}

/** From the first line that differs to the last, so that the editor keeps its cursor and folds elsewhere. */
function changedLines(before: string, after: string): Edit {
  const [old = [], fresh = []] = [before, after].map((text) => text.split(/(?<=\n)/));
  let start = 0;
  for (let same = 0; same < old.length && old[same] === fresh[same]; same++) start += old[same]?.length ?? 0;
  let tail = 0;
  for (let line = old.pop(); line !== undefined && line === fresh.pop(); line = old.pop()) {
    if (start + tail + line.length > Math.min(before.length, after.length)) break;
    tail += line.length;
  }
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}

function quickFix({ uri, text }: CheckedDocument, finding: Finding, title: string, edit: TextEdit): CodeAction {
  const diagnostics = [toDiagnostic(finding, text)];
  return { title, kind: CodeActionKind.QuickFix, diagnostics, edit: { changes: { [uri]: [edit] } } };
}

function toTextEdit({ uri, version, text }: CheckedDocument, edit: Edit): TextEdit {
  const document = TextDocument.create(uri, '', version, text);
  return TextEdit.replace({ start: document.positionAt(edit.start), end: document.positionAt(edit.end) }, edit.text);
}
