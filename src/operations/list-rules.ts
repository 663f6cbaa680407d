import { OPT_IN } from '../checks/table.ts';
import type { Statement } from '../config/settings.ts';
import { ForgeError } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import { isModulePath } from '../modules/families.ts';
import { filesInScope } from '../pipeline/analyse.ts';
import type { Project } from '../pipeline/project.ts';
import { groupBy } from '../support/collections.ts';
import { didYouMean } from '../support/text.ts';

export interface ListedRule extends RuleInfo {
  /** `built-in`, `pack NAME`, or the plugin's file and line. */
  origin: string;
  aliases?: string[];
  /** The origin of the shared rule whose place it takes. */
  replaces?: string;
  /** What the configuration says of it. A later entry wins. */
  settings: Omit<Statement, 'id'>[];
  /** The files in its scope. */
  files: string[];
  /** Absent for a built-in check. */
  rule?: Rule;
}

/** The checks and rules that run, with their effective severity. */
export function listRules({ workspace, isIgnored, checks, rules, settings, infoFor }: Project): ListedRule[] {
  const said = groupBy(settings.statements(), ({ id }) => id);
  const settingsOf = (id: string): ListedRule['settings'] => (said.get(id) ?? []).map(({ id: _id, ...rest }) => rest);
  const paths = workspace.paths.filter((path) => !isIgnored(path));
  const modules = paths.filter(isModulePath);
  return [
    ...checks.map((check) => ({
      ...check,
      origin: 'built-in',
      settings: settingsOf(check.id),
      files: modules.filter((path) => infoFor(check.id, path)),
    })),
    ...rules.map((rule) => {
      const { id, name, severity, description, suggestion, url, cwe, origin, aliases, replaces } = rule;
      const from = origin.pack
        ? `pack ${origin.pack}${rule.home ? ` in ${rule.home}` : ''}`
        : `${origin.file}:${origin.line}`;
      return {
        id,
        name,
        severity,
        description,
        suggestion,
        url,
        cwe,
        origin: from,
        aliases,
        replaces,
        settings: settingsOf(id),
        files: filesInScope(rule, paths),
        rule,
      };
    }),
  ];
}

/** Throws with the reason if the rule does not run. */
export function findRule(project: Project, id: string): ListedRule {
  return listRules(project).find((each) => each.id === project.currentId(id)) ?? missing(id, project);
}

/** What a list of the rules lacks. */
export function noticesAboutRules({ broken, notices }: Project): Notice[] {
  const unloaded = broken.map(({ id: code, file, line, message }) => ({
    code,
    file: `${file}:${line}`,
    message: `Not loaded. ${message}`,
  }));
  return [...unloaded, ...notices];
}

function missing(id: string, { settings, broken, knownIds = new Set() }: Project): never {
  const breakage = broken.find(({ rule }) => rule === id);
  if (breakage) throw new ForgeError(`Rule ${id} did not load. ${breakage.file}:${breakage.line}:`, breakage.message);
  const off = settings.statements().findLast((each) => each.id === id && each.value === 'off');
  if (off)
    throw new ForgeError(
      `${id} is turned off.`,
      `Remove it from disabled_checks in ${off.file}:${off.line}, or if you extend that file, add it to your own enabled_checks.`,
    );
  if (OPT_IN.includes(id))
    throw new ForgeError(`${id} runs only if you ask for it.`, 'Add it to enabled_checks in .forge/team.yml.');
  throw new ForgeError(`No rule or check has the id "${id}".${didYouMean(id, knownIds)}`, '`forge rules` lists them.');
}
