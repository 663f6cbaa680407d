import { posix } from 'node:path';
import type { FileDetector, Rule } from '../model/rule.ts';
import { startOfLine, type Violation } from '../model/violation.ts';
import type { Workspace } from '../model/workspace.ts';
import { readText } from '../support/encoding.ts';
import { isWithin } from '../support/files.ts';
import { globs } from '../support/globs.ts';
import { Lines } from '../support/lines.ts';
import { below, joinPath } from '../support/paths.ts';
import { withinTimeLimit } from '../support/time-limit.ts';
import { userRegex } from '../support/user-regex.ts';
import type { ProjectDetection } from './check.ts';

export const detectFiles: ProjectDetection<FileDetector> = (rule, files, { workspace }) => [
  ...misnamed(rule, files),
  ...overlong(rule, files, workspace),
  ...unaccompanied(rule, files, workspace),
  ...missing(rule, workspace),
];

function violation({ id }: Rule, file: string, identity: string, message: string): Violation {
  return { id, file, ...startOfLine(1), message, match: '', identity };
}

function misnamed(rule: Rule<FileDetector>, files: readonly string[]): Violation[] {
  const { name } = rule.detector;
  if (name === undefined) return [];
  const wrong = withinTimeLimit(files.length * 100, () =>
    files.filter((file) => !userRegex(name).test(posix.basename(file))),
  );
  return wrong.map((file) => violation(rule, file, 'name', `The name ${posix.basename(file)} does not match ${name}.`));
}

function overlong(rule: Rule<FileDetector>, files: readonly string[], workspace: Workspace): Violation[] {
  const limit = rule.detector.max_lines;
  if (limit === undefined) return [];
  return files.flatMap((file) => {
    // The scan gives the notice for a file that cannot be read.
    const { count } = new Lines(readText(workspace, file) ?? '');
    const message = `It has ${count} lines; the limit is ${limit}.`;
    return count > limit ? { ...violation(rule, file, 'max_lines', message), size: { lines: count } } : [];
  });
}

function unaccompanied(rule: Rule<FileDetector>, files: readonly string[], workspace: Workspace): Violation[] {
  const { home = '' } = rule;
  const template = rule.detector.companion;
  if (template === undefined) return [];
  const pairs = files.map((file) => ({ file, companion: joinPath(home, companionOf(template, below(home, file))) }));
  // A test needs no test of its own.
  const companions = new Set(pairs.map(({ companion }) => companion));
  return pairs
    .filter(({ file, companion }) => !workspace.has(companion) && !companions.has(file))
    .map(({ file, companion }) => ({
      ...violation(rule, file, 'companion', `${companion} is missing.`),
      involves: [companion],
    }));
}

function companionOf(template: string, file: string): string {
  const { dir, name, ext } = posix.parse(file);
  // Both `{stem}.test{ext}` and `{stem}.test.{ext}` give one dot.
  const values: Record<string, string> = { '{dir}': dir || '.', '{stem}': name, '{ext}': ext, '.{ext}': ext };
  return posix
    .normalize(template.replace(/\{dir\}|\{stem\}|\.?\{ext\}/g, (key) => values[key] ?? key))
    .replace(/^\//, '');
}

function missing(rule: Rule<FileDetector>, workspace: Workspace): Violation[] {
  const { home = '' } = rule;
  return rule.detector.required.flatMap((written) => {
    const inner = posix.normalize(written).replace(/^\/|\/$/g, '');
    const isIt = /[*?{]/.test(inner) ? globs([`/${inner}`]) : (each: string): boolean => isWithin(inner, each);
    const path = home ? `${home}/${inner}` : inner;
    const exists =
      workspace.has(path) || workspace.paths.some((each) => isWithin(home, each) && isIt(below(home, each)));
    return exists ? [] : violation(rule, path, 'required', `${path} is missing.`);
  });
}
