import { isModulePath } from '../languages/modules.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import { filesInScope } from './analyse.ts';
import type { Project } from './project.ts';

export interface ListedRule extends RuleInfo {
  /** `built-in`, `pack NAME`, or the plugin's file and line. */
  origin: string;
  /** The files in its scope. */
  files: string[];
  /** Absent for a built-in check. */
  rule?: Rule;
}

/** The checks and rules that run, with their effective severity. */
export function listRules({ workspace, isIgnored, checks, rules }: Project): ListedRule[] {
  const paths = workspace.paths.filter((path) => !isIgnored(path));
  const modules = paths.filter(isModulePath);
  return [
    ...checks.map((check) => ({ ...check, origin: 'built-in', files: modules })),
    ...rules.map((rule) => {
      const { id, name, severity, description, suggestion, url, cwe, origin } = rule;
      const from = origin.pack ? `pack ${origin.pack}` : `${origin.file}:${origin.line}`;
      return {
        id,
        name,
        severity,
        description,
        suggestion,
        url,
        cwe,
        origin: from,
        files: filesInScope(rule, paths),
        rule,
      };
    }),
  ];
}
