import { CHANGES_NOTHING } from '../fix/plan.ts';
import { ForgeError } from '../model/errors.ts';
import type { Location, Notice } from '../model/report.ts';
import type { PatternDetector, Rule } from '../model/rule.ts';
import { noticesAbout } from '../pipeline/file-notices.ts';
import { planner } from '../pipeline/plans.ts';
import type { Project } from '../pipeline/project.ts';
import { scanFiles } from '../pipeline/scan-files.ts';
import { selectionOf } from '../pipeline/selection.ts';
import { sparseNotices } from '../pipeline/sparse.ts';
import { Faults } from '../plugins/faults.ts';
import { languagesOf } from '../plugins/scope.ts';
import { checkVariables } from '../plugins/variables.ts';
import { verifyRule } from '../plugins/verify.ts';
import { plainPattern } from '../scan/search.ts';
import { didYouMean } from '../support/text.ts';
import { isInstalled } from '../syntax/grammars.ts';
import { extensionOf, grammarsOf, LANGUAGES, languageNamed } from '../syntax/table.ts';

export interface SearchMatch extends Location {
  file: string;
  match: string;
  captures: Record<string, string>;
  /** The aliases and constants through which it matched, in words. */
  via?: string;
}

export interface SearchResult {
  matches: SearchMatch[];
  /** How the pattern was understood, in each language that was asked for or has files. */
  readings: { language: string; files: number; readAs: string[] }[];
  notices: Notice[];
}

/** Tries a pattern on the files that the project's options select. */
export async function searchPattern(project: Project, pattern: string, languageName?: string): Promise<SearchResult> {
  const rule = ruleFor(pattern, languageName);
  const doubts = doubtsAbout(rule, project);
  const selection = selectionOf(project);
  const paths = project.workspace.paths.filter(selection.has);
  const count = (grammars: object): number => paths.filter((path) => Object.hasOwn(grammars, extensionOf(path))).length;

  const planFor = planner([rule]);
  const requests = paths
    .map((path) => ({ path, plan: planFor(path), wantsModule: false }))
    .filter(({ plan }) => plan.entries.length > 0);
  const { files, stalled } = await scanFiles(project, project.workspace, requests);
  for (const file of stalled.values()) {
    throw new ForgeError(
      `The pattern took too long on ${file} and was stopped.`,
      'Use fewer spreads, or search other paths.',
    );
  }
  const matches = files.flatMap(({ path, scan }) =>
    Object.values(scan?.hits ?? {})
      .flat()
      .map(({ line, column, endLine, endColumn, match, values, via }) => ({
        file: path,
        line,
        column,
        endLine,
        endColumn,
        match,
        captures: values,
        via,
      })),
  );
  const readings = languagesOf(rule)
    .filter((language) => rule.languages || (count(language.grammars) > 0 && isInstalled(language)))
    .map((language) => {
      const compiled = grammarsOf(language).map((grammar) => project.compiler.pattern(pattern, grammar));
      const readAs = [...new Set(compiled.flatMap((each) => ('readAs' in each ? each.readAs : [])))];
      return { language: language.id, files: count(language.grammars), readAs };
    });

  return {
    matches,
    readings,
    notices: [
      ...doubts,
      ...selection.notices,
      ...sparseNotices(project.workspace, selection.absent, []),
      ...files.flatMap(noticesAbout),
    ],
  };
}

/** Replaces each match as a rule's fix would. The project's options say whether to write. */
export async function rewritePattern(
  project: Project,
  pattern: string,
  template: string,
  languageName?: string,
): Promise<{ count: number; files: number; patch?: Buffer; notices: Notice[] }> {
  const rule = { ...ruleFor(pattern, languageName), fix: template, isOneOff: true };
  const faults = new Faults();
  checkVariables(rule.detector, template, faults);
  const [fault] = faults.errors;
  if (fault) throw new ForgeError(fault.message.replace('`fix`', '--rewrite').replace('The rule', 'The pattern'), '');
  const alone: Project = {
    ...project,
    rules: [rule],
    checks: [],
    infoFor: (id) => (id === rule.id ? rule : undefined),
  };
  const { changes, patch, notices } = await (await import('./fix.ts')).fixProject(alone, selectionOf(project));
  return {
    count: changes.reduce((sum, { count }) => sum + count, 0),
    files: changes.length,
    patch,
    notices: notices
      .filter(({ message }) => !message.includes(CHANGES_NOTHING))
      .map((each) => ({
        ...each,
        message: each.message.replace(`The fix of ${rule.id}`, 'The rewrite'),
      })),
  };
}

/** Throws if the pattern can never match. */
function doubtsAbout(rule: Rule, project: Project): Notice[] {
  const extensions = new Set(project.workspace.paths.filter(selectionOf(project).has).map(extensionOf));
  const doubts: Notice[] = [];
  const [breakage] = verifyRule(
    rule,
    project.compiler,
    ({ grammars }) => Object.keys(grammars).some((each) => extensions.has(each)),
    doubts,
  );
  if (breakage) throw new ForgeError(breakage.message, '');
  return doubts.map(({ code, message }) => ({ code, message: message.replace(`Rule ${rule.id}: `, '') }));
}

function ruleFor(pattern: string, languageName = 'any'): Rule<PatternDetector> {
  const language = languageNamed(languageName);
  if (!language && languageName !== 'any') {
    const ids = LANGUAGES.map(({ id }) => id);
    throw new ForgeError(
      `Forge has no language "${languageName}".${didYouMean(languageName, ids)}`,
      `Use one of ${ids.join(', ')}.`,
    );
  }
  return {
    id: 'search',
    name: pattern,
    severity: 'P3',
    languages: language && [language.id],
    include: [],
    exclude: [],
    detector: plainPattern(pattern),
    examples: [],
    dialect: 'forge',
    origin: { file: '', line: 1, lines: {} },
  };
}
