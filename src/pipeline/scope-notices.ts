import type { Notice } from '../model/report.ts';
import type { Rule } from '../model/rule.ts';
import { MANIFESTS } from '../modules/manifests/table.ts';
import { DIALECTS } from '../plugins/dialects.ts';
import { scopeOf } from '../plugins/scope.ts';
import { ensure } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { globCorrector } from '../support/near-globs.ts';
import { below, joinPath, nameOf } from '../support/paths.ts';
import { extensionOf } from '../syntax/table.ts';
import type { Project } from './project.ts';

// A rule whose globs select nothing, or less than was meant, would look like clean code.

type Corrector = ReturnType<typeof globCorrector>;

export function scopeNotices(project: Project): Notice[] {
  const correctors = new Map<string, Corrector>();
  const correctorIn = (home: string): Corrector =>
    ensure(correctors, home, () =>
      globCorrector(project.workspace.paths.flatMap((path) => (isWithin(home, path) ? below(home, path) : []))),
    );
  const own = project.rules.filter(({ origin, dialect }) => !origin.pack && !DIALECTS[dialect].isPublished);
  const inSettings = project.settings.configs.flatMap(({ home, globLists }) =>
    globLists.flatMap(({ file, key, globs }) =>
      misspeltGlobs({ [key]: globs }, home, correctorIn(home), project).map((message) => ({
        code: 'doubtful-glob',
        file,
        message,
      })),
    ),
  );
  const inRules = own.flatMap((rule): Notice[] => {
    const { id, origin, home = '' } = rule;
    const slips = misspeltGlobs(globListsOf(rule), home, correctorIn(home), project);
    const emptiness = emptyScope(rule, project);
    if (emptiness === undefined)
      return slips.map((slip) => ({ code: 'doubtful-glob', file: origin.file, message: `Rule ${id}: ${slip}` }));
    const remedy = slips.join(' ') || `Globs start at ${rule.home ?? "the project's root"}.`;
    return [{ code: 'empty-scope', file: origin.file, message: `Rule ${id} checks nothing: ${emptiness}. ${remedy}` }];
  });
  return [...inSettings, ...inRules];
}

function globListsOf({ include, exclude, detector }: Rule): Record<string, readonly string[]> {
  // An entry without a slash or a star is most likely a package's name, and a denied package is meant to be absent.
  const pathsIn = (entries: readonly string[]): string[] =>
    entries.filter((entry) => /[/*]/.test(entry) && !entry.startsWith('@'));
  return {
    include,
    exclude,
    ...(detector.type === 'imports' && {
      'imports.deny': pathsIn(detector.deny),
      'imports.allow': pathsIn(detector.allow),
    }),
  };
}

function misspeltGlobs(
  lists: Record<string, readonly string[]>,
  home: string,
  correct: Corrector,
  { workspace }: Project,
): string[] {
  // Build output is not there in every checkout.
  const isOutput = (glob: string): boolean =>
    workspace.unlisted([joinPath(home, `${glob.replace(/^!?\.?\/|^!|\/$/g, '').replace(/\*+/g, '-')}/-`)]).size > 0;
  return Object.entries(lists).flatMap(([field, list]) =>
    list.flatMap((glob) => {
      const meant = correct(glob, list);
      return meant && !isOutput(glob) ? `"${glob}" in \`${field}\` selects no file. Did you mean "${meant}"?` : [];
    }),
  );
}

function emptyScope(rule: Rule, { workspace, isIgnored }: Project): string | undefined {
  const { include, exclude, languages } = rule;
  if (include.length + exclude.length === 0) return undefined;
  const isOnManifests = rule.detector.type === 'dependencies';
  const { covers, tests, grammarsFor } = scopeOf({ ...rule, isOffAt: undefined });
  const paths = workspace.paths.filter(
    (path) => grammarsFor(extensionOf(path)) && (!isOnManifests || MANIFESTS.has(nameOf(path))),
  );
  // A rule for a language that the project does not have is idle, but its globs are not to blame.
  if (include.length === 0 && paths.length === 0) return undefined;
  if (paths.some((path) => covers(path) && (!isIgnored(path) || workspace.notCheckedOut.has(path)))) return undefined;
  const written = [
    ...(include.length > 0 ? [`include: ${include.join(', ')}`] : []),
    ...(exclude.length > 0 ? [`exclude: ${exclude.join(', ')}`] : []),
  ];
  const cause = paths.some(covers)
    ? 'select only files under ignored_paths'
    : tests.length > 0 && workspace.paths.some((path) => tests.every((test) => test(path)))
      ? `select no ${isOnManifests ? 'manifest' : `${languages?.join(' or ') ?? 'source'} file`}`
      : 'select no file';
  return `its globs (${written.join('; ')}) ${cause}`;
}
