import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ForgeError, systemCause } from '../model/errors.ts';
import type { Rule } from '../model/rule.ts';
import { analyse } from '../pipeline/analyse.ts';
import type { Project } from '../pipeline/project.ts';
import { selectFiles } from '../pipeline/selection.ts';
import { isBreakage } from '../plugins/breakage.ts';
import { scopeOf } from '../plugins/scope.ts';
import { decode } from '../support/encoding.ts';
import { extensionOf } from '../syntax/table.ts';
import { applySuppressions } from '../triage/suppress.ts';
import { withContents } from '../workspace/overlay.ts';
import { aloneIn } from './examples.ts';

/** The outcome of one rule on one test file. */
export interface AnnotatedTest {
  rule: Rule;
  file: string;
  problems: { line: number; problem: string }[];
}

const ANNOTATION = /(?:#|\/\/|\/\*|<!--|\{#|--)\s*((?:(?:todo|deep|pro)*(?:ruleid|ok)\s*:\s*)+)(.*)/;

/** Runs a Semgrep rule on the test files beside it. A finding has to start on each line after a `ruleid:`, and on no other. */
export async function runAnnotatedTests(base: Project, written: Rule): Promise<AnnotatedTest[]> {
  // As in Semgrep, the rule's own paths do not apply.
  const rule = { ...written, include: [], exclude: [], except: [], home: undefined };
  const project = aloneIn(base, rule);
  const tests: AnnotatedTest[] = [];
  for (const file of written.testFiles ?? []) {
    if (file.includes('.fixed.') || !scopeOf(rule).grammarsFor(extensionOf(file))) continue;
    const bytes = readTest(resolve(base.root, file));
    const { expected, free, isNamed } = annotationsIn(decode(bytes)?.text ?? '', rule);
    if (!isNamed) continue;
    const path = `test${extensionOf(file)}`;
    const workspace = { ...withContents(base.workspace, new Map([[path, bytes]])), paths: [path] };
    const analysis = await analyse(project, workspace, selectFiles(project, [path]));
    const { kept } = applySuppressions(analysis, project);
    const found = new Set(kept.filter(({ id }) => id === rule.id).map(({ line }) => line));
    const problems = [
      ...kept.filter(({ id }) => isBreakage(id)).map(({ message }) => ({ line: 1, problem: message })),
      ...[...expected]
        .filter((line) => !found.has(line))
        .map((line) => ({ line, problem: 'Expected a finding, but got none.' })),
      ...[...found]
        .filter((line) => !expected.has(line) && !free.has(line))
        .map((line) => ({ line, problem: 'Expected no finding, but got one.' })),
    ];
    tests.push({ rule: written, file, problems: problems.sort((a, b) => a.line - b.line) });
  }
  return tests;
}

function readTest(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new ForgeError(
      `The test ${path} cannot be read: ${systemCause(error)}.`,
      'Make it a readable file, or remove it.',
    );
  }
}

/** Lines after a `todo`, `deep` or `pro` annotation are free to go either way. */
function annotationsIn(text: string, { name }: Rule): { expected: Set<number>; free: Set<number>; isNamed: boolean } {
  const result = { expected: new Set<number>(), free: new Set<number>(), isNamed: false };
  let waiting: Set<number>[] = [];
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const found = ANNOTATION.exec(line);
    if (!found || /\w/.test(line.slice(0, found.index))) {
      for (const lines of waiting) lines.add(index + 1);
      waiting = [];
    }
    const [, kind = '', ids = ''] = found ?? [];
    if (
      !ids
        .replace(/\*\/.*|-->.*/, '')
        .split(/[\s,]+/)
        .includes(name)
    )
      continue;
    result.isNamed = true;
    if (/todo|deep|pro/.test(kind)) waiting.push(result.free);
    else if (kind.startsWith('ruleid')) waiting.push(result.expected);
  }
  return result;
}
