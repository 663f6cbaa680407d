import { groupBy } from '../../../support/collections.ts';
import { stringsIn } from '../../../support/foreign-files.ts';
import { below, folderOf, joinPath, nameOf } from '../../../support/paths.ts';
import { wordsThatRun } from '../../commands.ts';
import type { Liveness, Role, Root } from '../../module-system.ts';
import { FIXTURE_FOLDER } from '../../module-system.ts';
import { CODE_EXTENSION, findByEnding } from '../resolve/files.ts';
import { globTest } from '../resolve/glob-test.ts';
import type { NpmProject } from '../resolve/npm-project.ts';
import { autoImported } from './conventions.ts';
import { pageScripts } from './pages.ts';
import { builtFrom, PUBLIC_FIELDS, publicFilesOf } from './published.ts';

const NO_SETTINGS = ['files', 'scripts', 'sideEffects', 'imports', 'typesVersions'];
const CONVENTIONAL =
  /^(?:(?:src|source|lib)\/)?(?:(index|main)|cli|app|server|worker|handler|bin|mod)(?:\/index)?\.(?:[cm]?[jt]s|[jt]sx)$/;
const SUPPORT_NAME =
  /(?:[.-](?:config|conf|setup|stories|story|bench|benchmark|workspace)(?:\.[\w-]+)*|\.config-[\w-]+)\.[cm]?[jt]sx?$|\.stories\.\w+$|\.d(?:\.\w+)?\.[cm]?ts$|^\.|^(?:(?:gulp|grunt|knex|danger|plop|jake)file|setupTests|webpack|rollup|esbuild)\./i;
const SUPPORT_FOLDER =
  /(?:^|\/)(?:\.[^/]+|__\w+__|fixtures?|examples?|demos?|samples?|bench(?:marks?)?|[\w-]*migrations|seeds|seeders|cypress|public|static|supabase\/functions)\/|^(?:docs?|dist|templates?)\//;
const MOST_PROGRAMS = 50;
const SCRIPT_FOLDER = /^(?:scripts?|tools|tasks|bin)\//;

export function livenessOf(project: NpmProject, importsOf: (page: string, text: string) => string[]): Liveness {
  const packageOf = (path: string): string => project.packages.around(folderOf(path)).folder;
  const startedBy = (word: string, folder: string): string[] => {
    if (!/[./][\w([]/.test(word)) return [];
    // Serverless platforms name a function, as in `src/api.handler`.
    const paths = [word, word.replace(/\.(?:handler|main|default)$/, '')].map((each) => joinPath(folder, `./${each}`));
    // A glob from the top of the sources is one for a compiler or a linter.
    const fixed = /^(?:\.\/)?(?!src\/)([\w-][\w./-]*)\/[^/]*\*.*\.[\w{},]+$/.exec(word)?.[1];
    if (fixed) {
      const isScript = (path: string): boolean => project.modules.has(path);
      const named = project.tree
        .filesUnder(joinPath(folder, fixed))
        .filter(isScript)
        .filter(globTest(folder, [word]));
      // So is one for a great many files.
      return named.length > MOST_PROGRAMS && word.includes('**') ? [] : named;
    }
    if (/\/[\w-]*(?:functions|lambdas)\/?$/.test(word)) return [...project.tree.filesIn(paths[0] ?? '')];
    const found = [...new Set(paths)].flatMap((path) => builtFrom(project, path));
    // A step may run in another folder.
    return found.length === 0 && /\w\/.*\.[cm]?[jt]s$/.test(word) ? findByEnding(project, word, folder) : found;
  };
  return {
    packageOf,
    startedBy,
    roots(isImported) {
      const roots: Root[] = pageScripts(project, importsOf).map((path) => [path, 'entry']);
      const declaring = new Set<string>();
      for (const each of project.packages.all()) {
        const { folder, manifest } = each;
        const declared = publicFilesOf(project, each);
        if (declared.length > 0) declaring.add(folder);
        const started = stringsIn(manifest.scripts)
          .flatMap(wordsThatRun)
          .flatMap((word) => startedBy(word, folder));
        for (const path of [...declared, ...started])
          roots.push([path, SUPPORT_NAME.test(nameOf(path)) ? 'support' : 'entry']);
        // Tools keep their settings in the manifest too.
        const fields = Object.keys(manifest).filter(
          (field) => !PUBLIC_FIELDS.includes(field) && !NO_SETTINGS.includes(field),
        );
        const settings = stringsIn(fields.map((field) => manifest[field]))
          .flatMap(wordsThatRun)
          .filter((text) => CODE_EXTENSION.test(text));
        for (const word of settings)
          for (const path of startedBy(word.replace('<rootDir>', '.'), folder)) roots.push([path, 'support']);
      }

      const roleOf = (path: string, exportsNothing: boolean): Role | undefined => {
        const folder = packageOf(path);
        const inner = below(folder, path);
        const { entries, support } = project.conventionsIn(folder);
        if (entries(path)) return 'entry';
        if (support(path) || FIXTURE_FOLDER.test(path)) return 'support';
        if (SUPPORT_NAME.test(nameOf(path)) || SUPPORT_FOLDER.test(inner)) return 'support';
        if (
          SCRIPT_FOLDER.test(inner) ? exportsNothing : /^(?!src\/).*\/scripts\/[^/]+$/.test(inner) && !isImported(path)
        )
          return 'support';
        const conventional = CONVENTIONAL.exec(inner);
        // An imported `index.ts` is only a barrel if the manifest names another entry.
        return conventional && (!isImported(path) || (conventional[1] && !declaring.has(folder))) ? 'entry' : undefined;
      };
      for (const [path, facts] of project.modules) {
        // An ambient declaration takes effect without being imported.
        const role =
          roleOf(path, facts.exports.length === 0) ?? (facts.declares && !isImported(path) ? 'support' : undefined);
        if (role) roots.push([path, role]);
      }
      const imported = [...project.modules.keys()].filter((path) =>
        project.conventionsIn(packageOf(path)).autoImports(path),
      );
      return roots.concat(
        ...[...groupBy(imported, packageOf)].map(([folder, paths]) => autoImported(project, folder, paths)),
      );
    },
  };
}
