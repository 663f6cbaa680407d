import type { RuleInfo } from '../model/rule.ts';

export const UNUSED_SUPPRESSION = 'unused_suppression';
export const DEAD_FUNCTION = 'dead_function';

/** These run only where `enabled_checks` or `--only` names them. */
export const OPT_IN: readonly string[] = [DEAD_FUNCTION, 'unused_dependency', 'unlisted_dependency'];
/** `--fix` mends the findings of these, but only where `--only` names them. */
export const FIXABLE: readonly string[] = ['broken_import', 'dead_export', UNUSED_SUPPRESSION];

/** The built-in checks. `run.ts` has their code, which is loaded only when one of them runs. */
export const BUILT_INS = [
  {
    id: 'broken_import',
    name: 'Broken import',
    severity: 'P0',
    description: 'An import of a project file that does not exist, or of a name that the file does not export.',
  },
  {
    id: 'circular_dependency',
    name: 'Circular dependency',
    severity: 'P2',
    description: 'Modules that import each other at load time can see each other half initialised.',
    suggestion: 'Move what they share into a module of its own, or make one import type-only or lazy.',
  },
  {
    id: 'dead_export',
    name: 'Dead export',
    severity: 'P3',
    description: 'An export that nothing imports and that no entry point makes public.',
  },
  {
    id: 'dead_file',
    name: 'Dead file',
    severity: 'P3',
    description: 'A module that no entry point, test or config file reaches.',
  },
  {
    id: DEAD_FUNCTION,
    name: 'Dead function',
    severity: 'P3',
    description: 'A function or method that nothing calls, refers to, overrides or publishes.',
  },
  {
    id: 'unused_dependency',
    name: 'Unused dependency',
    severity: 'P3',
    description: 'A production dependency that no import, command or setting uses.',
    suggestion: 'Remove it from the manifest.',
  },
  {
    id: 'unlisted_dependency',
    name: 'Unlisted dependency',
    severity: 'P2',
    description:
      'An import of a package that no manifest above the file declares works only while something else installs it.',
    suggestion: 'Add the package to the manifest.',
  },
  {
    id: UNUSED_SUPPRESSION,
    name: 'Unused suppression',
    severity: 'P3',
    description: 'A suppression with nothing to suppress would hide the next real finding.',
  },
] as const satisfies readonly RuleInfo[];

export type GraphCheckId = Exclude<(typeof BUILT_INS)[number]['id'], typeof UNUSED_SUPPRESSION | typeof DEAD_FUNCTION>;
