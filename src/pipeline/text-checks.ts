import type { Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { familyOf } from '../modules/families.ts';
import { groupBy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { isWithin } from '../support/files.ts';
import { digest } from '../support/hash.ts';
import { isInCommentLine, offsetsOf } from '../syntax/words.ts';
import type { Project } from './project.ts';
import type { ScannedFile } from './scan-files.ts';

/**
 * Settles what the graph's findings leave to the text of source files. That is apart from the graph's verdicts, so
 * that an edit costs one file's search, and not a new graph.
 */
export function withTextChecks(
  { cache }: Project,
  workspace: Workspace,
  files: readonly ScannedFile[],
  violations: readonly Violation[],
): Violation[] {
  const byPath = new Map(files.map((file) => [file.path, file]));
  /** Those of the questions, which `key` names, to which the text of a file says yes. */
  const ask = (
    path: string,
    questions: readonly string[],
    key: string,
    holds: (text: string, question: string) => boolean,
  ): string[] => {
    const contentId = cache.folder && byPath.get(path)?.contentId;
    const known = contentId && (cache.words.get(`${contentId} ${key}`) as number[] | undefined);
    const text = known ? '' : (readText(workspace, path) ?? '');
    const found = known || questions.flatMap((question, at) => (holds(text, question) ? at : []));
    if (contentId && !known) cache.words.set(`${contentId} ${key}`, found);
    return found.map((at) => questions[at] as string);
  };

  const refuted = new Set<Violation>();
  for (const suspects of groupBy(
    violations.filter(({ unlessFound }) => unlessFound),
    ({ file }) => file,
  ).values()) {
    const [{ unlessFound }] = suspects as [Violation];
    const folder = unlessFound?.folder ?? '';
    const holds = unlessFound?.family === 'go' ? isAnywhere : isInCode;
    let unfound = suspects.map((each) => each.unlessFound?.expression ?? '');
    let key = digest(unfound);
    for (const path of workspace.paths) {
      if (unfound.length === 0 || !isWithin(folder, path) || familyOf(path) !== unlessFound?.family) continue;
      const found = ask(path, unfound, key, holds);
      if (found.length === 0) continue;
      unfound = unfound.filter((expression) => !found.includes(expression));
      key = digest(unfound);
    }
    for (const each of suspects) if (!unfound.includes(each.unlessFound?.expression ?? '')) refuted.add(each);
  }

  const exported = violations.filter(
    ({ id, file, match }) => id === 'dead_export' && match !== 'default' && familyOf(file) === 'javascript',
  );
  const usedAtHome = new Set(
    [...groupBy(exported, ({ file }) => file)].flatMap(([path, dead]) => {
      const names = dead.map(({ match }) => match);
      const used = ask(path, names, digest(['used', names]), isUsedIn);
      return dead.filter(({ match }) => used.includes(match));
    }),
  );
  return violations
    .filter((each) => !refuted.has(each))
    .map((each) =>
      usedAtHome.has(each)
        ? { ...each, message: `${each.message} Its own file uses it, so only the \`export\` is unused.` }
        : each,
    );
}

function isAnywhere(text: string, expression: string): boolean {
  return new RegExp(expression).test(text);
}

function isInCode(text: string, expression: string): boolean {
  for (const { index } of text.matchAll(new RegExp(expression, 'g'))) if (!isInCommentLine(text, index)) return true;
  return false;
}

/** Whether a name stands anywhere but in its declaration, in a list of exports, in a string, or as a member or a key. */
function isUsedIn(text: string, name: string): boolean {
  return offsetsOf(name, text).some((at) => {
    const [before, after] = [
      text.slice(Math.max(0, at - 2000), at),
      text.slice(at + name.length, at + name.length + 3),
    ];
    const isDeclared = /\b(?:const|let|var|function\*?|class|interface|type|enum|namespace)\s+$/.test(
      before.slice(-20),
    );
    const isListed =
      /^[^}]*$/.test(before.slice(before.lastIndexOf('{'))) &&
      /(?:\b(?:export|import)(?:\s+type)?|\bexports\s*=)\s*$/.test(before.slice(0, before.lastIndexOf('{')).slice(-30));
    const isLabel =
      /(?:[^.]\.|['"/-])$/.test(before.slice(-2)) ||
      (/^\??:/.test(after) && /(?:[{,;]|\n)\s*$/.test(before.slice(-40)));
    return !isDeclared && !isListed && !isLabel && !isInCommentLine(text, at);
  });
}
