import { openCache } from '../cache/cache.ts';
import type { Example, Rule } from '../model/rule.ts';
import { needsTree } from '../model/rule.ts';
import type { Workspace } from '../model/workspace.ts';
import { analyse } from '../pipeline/analyse.ts';
import type { Project } from '../pipeline/project.ts';
import { selectFiles } from '../pipeline/selection.ts';
import { isBreakage } from '../plugins/breakage.ts';
import { languagesOf, scopeOf } from '../plugins/scope.ts';
import { joinPath } from '../support/paths.ts';
import { plural } from '../support/text.ts';
import { parse, syntaxErrors } from '../syntax/ast-grep.ts';
import { openSource } from '../syntax/source.ts';
import { extensionOf, grammarOfPath, grammarsOf, languageOfGrammar, suffixOf } from '../syntax/table.ts';
import { withContents } from '../workspace/overlay.ts';
import { settleFixes } from './settle-fixes.ts';

export interface ExampleFailure {
  rule: Rule;
  example: Example;
  problem: string;
  /** What the fix made of the snippet, when that is the problem. */
  actual?: string;
}

interface Trial {
  path: string;
  matches: string[];
  hasSyntaxError: boolean;
  breakage?: string;
}

const MANIFEST_LOOKS: [RegExp, string][] = [
  [/^\s*\{/, 'package.json'],
  [/^\s*(?:module|require)\s/m, 'go.mod'],
  [/^\s*\[(?:project|tool\.)/m, 'pyproject.toml'],
  [/^/, 'Cargo.toml'],
];

/** The project with this one rule, and with no baseline or cache. */
export function aloneIn(base: Project, rule: Rule): Project {
  return {
    ...base,
    options: { ...base.options, baseline: false, jobs: 1 },
    rules: [rule],
    checks: [],
    broken: [],
    isIgnored: (path) => base.workspace.notCheckedOut.has(path),
    infoFor: (id) => (id === rule.id ? rule : undefined),
    // An import is resolved in the whole project, which must not be read again for each example.
    cache: rule.detector.type === 'imports' ? base.cache : openCache(base.root, false),
  };
}

export async function runExample(base: Project, written: Rule, example: Example): Promise<ExampleFailure | undefined> {
  // Globs choose files, and a snippet is none, unless it says which file it is.
  const rule = { ...written, isOffAt: undefined, ...(example.file ? {} : { include: [], exclude: [] }) };
  const project = aloneIn(base, rule);
  const fail = (problem: string, actual?: string): ExampleFailure => ({ rule: written, example, problem, actual });
  const framed = (path: string, code: string): string =>
    (frameFor(rule, path, example.code) ?? '§').replace('§', () => code);
  const workspaceWith = (path: string): Workspace =>
    withContents(base.workspace, new Map([[path, Buffer.from(framed(path, example.code))]]));

  const trials: Trial[] = [];
  for (const path of pathsFor(rule, example).map((each) => joinPath(rule.home ?? '', each))) {
    // Only an import leads to other files, so only then are they listed.
    const workspace =
      rule.detector.type === 'imports' ? workspaceWith(path) : { ...workspaceWith(path), paths: [path] };
    const { violations } = await analyse(project, workspace, selectFiles(project, [path]));
    const matches = violations.filter(({ id }) => id === rule.id).map(({ match, message }) => match || message);
    const breakage = violations.find(({ id }) => isBreakage(id))?.message;
    // A snippet without the pattern's words is never parsed by the scan.
    const hasSyntaxError = frameFor(rule, path, example.code) === undefined && !isWholeFile(path, example.code);
    trials.push({ path, matches, breakage, hasSyntaxError });
  }
  const breakage = trials.find((trial) => trial.breakage)?.breakage;
  if (breakage) return fail(breakage);
  // A snippet is in one of the rule's languages, and what the others make of it does not count.
  const parsed = trials.filter(({ hasSyntaxError }) => !hasSyntaxError);
  const telling = parsed.length > 0 ? parsed : trials;
  const isAbsence = 'absent' in rule.detector && rule.detector.absent;
  const found =
    isAbsence && telling.some(({ matches }) => matches.length === 0)
      ? undefined
      : telling.find(({ matches }) => matches.length > 0);
  const remark = trials.length > 0 && parsed.length === 0 ? ' The snippet has a syntax error.' : '';
  if (example.valid && found)
    return fail(`Expected no finding, but got ${plural(found.matches.length, 'finding')}: ${found.matches[0]}`);
  if (!example.valid && !found) return fail(`Expected a finding, but got none.${remark}`);
  if (remark) return fail('The snippet has a syntax error, so it shows nothing about the rule.');
  if (!found) return undefined;
  if (example.fixed === undefined) return undefined;

  if (rule.fix === undefined) return fail('The example has `fixed`, but the rule has no `fix`.');
  const { changes, notices } = await settleFixes(project, workspaceWith(found.path), [found.path]);
  const [before = '', after = ''] = (frameFor(rule, found.path, example.code) ?? '§').split('§');
  const result = changes[0]?.after.toString();
  const actual = result?.slice(before.length, result.length - after.length) ?? example.code;
  if (actual.trimEnd() === example.fixed.trimEnd()) return undefined;
  return fail(notices[0]?.message ?? 'The fix gives another result.', actual);
}

/** oxc reads newer syntax than the grammar does. */
function isWholeFile(path: string, code: string): boolean {
  return openSource(suffixOf(path), code).blocks.every((block) => block.tree().errors().length === 0);
}

/** A snippet that is no whole file, such as a method or a clause, gets the surroundings in which it parses, if any. */
function frameFor({ detector }: Rule, path: string, code: string): string | undefined {
  const grammar = grammarOfPath(path);
  const isOnCode = needsTree(detector) || ['imports', 'function', 'escapes'].includes(detector.type);
  if (!grammar || !isOnCode) return '§';
  const { usual, contexts } = languageOfGrammar(grammar).syntax;
  const inner = contexts.flatMap(({ text, also }) => (also && !also.when.test(code) ? [] : text));
  const frames = needsTree(detector) ? ['§', ...usual, ...inner] : ['§'];
  const parses = (frame: string): boolean =>
    syntaxErrors(
      parse(
        grammar,
        frame.replace('§', () => code),
      ),
      grammar,
    ).length === 0;
  return frames.find(parses);
}

/** A made-up path for each grammar in which the snippet may be written. */
function pathsFor(rule: Rule, { file, code }: Example): string[] {
  if (file) return [file.replace(/^\.?\//, '')];
  const { type } = rule.detector;
  if (type === 'dependencies') return [MANIFEST_LOOKS.find(([look]) => look.test(code))?.[1] ?? ''];
  if ((type === 'regex' || type === 'file') && !rule.languages) return ['example.txt'];
  const paths = languagesOf(rule)
    .filter(({ tier }) => rule.languages || tier === 'core')
    .flatMap((language) =>
      grammarsOf(language).map(
        (grammar) => `example${Object.keys(language.grammars).find((each) => language.grammars[each] === grammar)}`,
      ),
    );
  return paths.filter((path) => scopeOf(rule).grammarsFor(extensionOf(path)));
}
