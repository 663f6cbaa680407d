import { ensure } from '../../../support/collections.ts';
import { stringsIn } from '../../../support/foreign-files.ts';
import { below, folderOf, joinPath, nameOf } from '../../../support/paths.ts';
import { escapeRegex } from '../../../support/text.ts';
import type { Liveness, Role, Root } from '../../module-system.ts';
import { CODE_EXTENSION, findFiles } from '../resolve/files.ts';
import { findSources, type NpmProject, sourcePathsOf } from '../resolve/npm-project.ts';
import type { Package } from '../resolve/packages.ts';
import { FRAMEWORKS } from './frameworks.ts';
import { pageScripts } from './pages.ts';

const PUBLIC_FIELDS = [
  'main',
  'module',
  'browser',
  'bin',
  'exports',
  'types',
  'typings',
  'source',
  'svelte',
  'unpkg',
  'jsdelivr',
  'react-native',
];
const NO_SETTINGS = ['files', 'scripts', 'sideEffects', 'imports', 'typesVersions'];
const CONVENTIONAL =
  /^(?:(?:src|source|lib)\/)?(?:(index|main)|cli|app|server|worker|handler|bin|mod)(?:\/index)?\.(?:[cm]?[jt]s|[jt]sx)$/;
const SUPPORT_NAME =
  /[.-](?:config|conf|setup|stories|story|bench|benchmark|workspace)(?:\.[\w-]+)*\.[cm]?[jt]sx?$|\.stories\.\w+$|\.d(?:\.\w+)?\.[cm]?ts$|^\.|^(?:(?:gulp|grunt|knex|danger|plop|jake)file|setupTests|webpack|rollup)\./i;
const SUPPORT_FOLDER =
  /(?:^|\/)(?:\.[^/]+|__\w+__|fixtures?|examples?|demos?|samples?|bench(?:marks?)?|migrations|seeds|seeders|cypress|public|static|supabase\/functions)\/|^(?:docs?|dist|templates?)\//;
const SCRIPT_FOLDER = /^(?:scripts?|tools|tasks|bin)\//;

export function livenessOf(project: NpmProject, importsOf: (page: string, text: string) => string[]): Liveness {
  const packageOf = (path: string): string => project.packages.around(folderOf(path)).folder;
  const startedBy = (word: string, folder: string): string[] => {
    if (!/[./]\w/.test(word)) return [];
    // Serverless platforms name a function, as in `src/api.handler`.
    const paths = [word, word.replace(/\.(?:handler|main|default)$/, '')].map((each) => joinPath(folder, `./${each}`));
    return [...new Set(paths)].flatMap((path) => builtFrom(project, path));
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
        const settings = stringsIn(fields.map((field) => manifest[field])).filter((text) => CODE_EXTENSION.test(text));
        for (const word of settings)
          for (const path of startedBy(word.replace('<rootDir>', '.'), folder)) roots.push([path, 'support']);
      }
      const routes = new Map<string, RegExp[]>();
      const roleOf = (path: string, exportsNothing: boolean): Role | undefined => {
        const folder = packageOf(path);
        const inner = below(folder, path);
        if (ensure(routes, folder, () => routesOf(project, folder)).some((route) => route.test(inner))) return 'entry';
        if (SUPPORT_NAME.test(nameOf(path)) || SUPPORT_FOLDER.test(inner)) return 'support';
        if (exportsNothing && SCRIPT_FOLDER.test(inner)) return 'support';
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
      return roots;
    },
  };
}

/** The words of a shell line, but for those given to a tool that only reads or removes files. */
function wordsThatRun(line: string): string[] {
  return line
    .split(/[&|;]+/)
    .filter((command) => !/^\s*(?:npx\s+)?(?:eslint|prettier|biome|oxlint|rm|rimraf)\s/.test(command))
    .map((command) => command.replace(/\b((?:node|nodemon|tsx|ts-node)\s+)(?=\w+(?:\s|$))/, '$1./'))
    .flatMap((command) => command.split(/[\s='"]+/));
}

/** A file, and its source if it is a build output: a committed bundle does not import what it was made from. */
function builtFrom(project: NpmProject, path: string): string[] {
  return [...findFiles(project, path), ...findSources(project, path)];
}

function publicFilesOf(project: NpmProject, { folder, manifest }: Package): string[] {
  const written = stringsIn(
    [manifest, manifest.publishConfig].map((each) => PUBLIC_FIELDS.map((field) => Object(each)[field])),
  );
  return [...new Set(written)].flatMap((target) => {
    const path = joinPath(folder, target.replace(/\/$/, '/*'));
    if (!path.includes('*')) return builtFrom(project, path);
    return [path.replace(CODE_EXTENSION, ''), ...sourcePathsOf(project, path)]
      .filter((pattern, index) => index === 0 || !pattern.startsWith(joinPath(folder, '*')))
      .flatMap((pattern) => {
        // In `exports`, a star also stands for slashes.
        const [prefix = '', ...rest] = pattern.split('*');
        const ending = new RegExp(`${escapeRegex(rest.at(-1) ?? '')}(?:\\.d)?(?:\\.\\w+)?$`);
        return project.tree.filesUnder(folderOf(prefix)).filter((file) => file.startsWith(prefix) && ending.test(file));
      });
  });
}

function routesOf(project: NpmProject, folder: string): RegExp[] {
  const names = project.tree.filesIn(folder).map(nameOf);
  const chain = project.packages.chain(folder);
  return FRAMEWORKS.filter(
    ({ packages, config }) =>
      packages.some((name) => chain.some(({ dependencies }) => name in dependencies)) ||
      names.some((name) => config?.test(name)),
  ).map(({ entries }) => entries);
}
