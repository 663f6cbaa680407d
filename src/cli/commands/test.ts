import type { Rule } from '../../model/rule.ts';
import type { AnnotatedTest } from '../../operations/annotated-tests.ts';
import { runAnnotatedTests } from '../../operations/annotated-tests.ts';
import { type ExampleFailure, runExample } from '../../operations/examples.ts';
import type { Palette } from '../../report/format.ts';
import { inert, inertLines } from '../../report/inert.ts';
import { plural, shorten } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { indent, logNotices, paletteFor, print } from '../terminal.ts';

export async function testCommand(paths: string[], flags: ProjectFlags): Promise<void> {
  const failures: ExampleFailure[] = [];
  const annotated: AnnotatedTest[] = [];
  const { rules, broken, notices } = await inProject(
    flags,
    { plugins: paths, loadsAllRules: true },
    async (project) => {
      for (const rule of project.rules) {
        annotated.push(...(await runAnnotatedTests(project, rule)));
        for (const example of rule.examples) {
          const failure = await runExample(project, rule, example);
          if (failure) failures.push(failure);
        }
      }
      return project;
    },
  );
  const palette = await paletteFor(process.stdout);
  await logNotices(notices);
  for (const { id, file, line, message } of broken) {
    print(`${palette.P1('FAIL')} [${id}] ${inert(file)}:${line}\n${indent(inertLines(message), 2)}\n`);
  }
  for (const failure of failures) print(formatFailure(failure, palette));
  for (const { rule, file, problems } of annotated) {
    for (const { line, problem } of problems) {
      print(`${palette.P1('FAIL')} [${inert(rule.id)}] ${inert(file)}:${line}\n${indent(inert(problem), 2)}\n`);
    }
  }
  const failed = failures.length + annotated.filter(({ problems }) => problems.length > 0).length;
  print(formatTotals(rules, annotated, failed, broken.length));
  process.exitCode = failed + broken.length > 0 ? 1 : 0;
}

function formatFailure({ rule, example, problem, actual }: ExampleFailure, palette: Palette): string {
  const block = (label: string, code: string): string => `  ${palette.faint(label)}\n${indent(inertLines(code), 4)}`;
  return (
    `${palette.P1('FAIL')} [${inert(rule.id)}] ${inert(rule.origin.file)}:${example.line}\n` +
    indent(inert(shorten(problem, 400)), 2) +
    block(example.valid ? 'Valid example:' : 'Invalid example:', example.code) +
    (actual === undefined ? '' : block('Expected:', example.fixed ?? '') + block('Actual:', actual)) +
    '\n'
  );
}

function formatTotals(
  rules: readonly Rule[],
  annotated: readonly AnnotatedTest[],
  failed: number,
  broken: number,
): string {
  const total = rules.reduce((sum, { examples }) => sum + examples.length, annotated.length);
  const tested = new Set(annotated.map(({ rule }) => rule));
  const untested = rules.filter((rule) => rule.examples.length === 0 && !tested.has(rule)).map(({ id }) => id);
  const parts = [
    `${plural(total, 'example')} of ${plural(rules.length - untested.length, 'rule')}: ${total - failed} passed, ${failed} failed.`,
    broken > 0 && `${plural(broken, 'plugin')} did not load.`,
    untested.length > 0 && `Without examples: ${inert(shorten(untested.join(', '), 200))}.`,
  ];
  return `${parts.filter(Boolean).join(' ')}\n`;
}
