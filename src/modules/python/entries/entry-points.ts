import { readText } from '../../../support/encoding.ts';
import { isWithin } from '../../../support/files.ts';
import { mappingOf, stringsIn } from '../../../support/foreign-files.ts';
import { below, folderOf, foldersAbove, joinPath, nameOf } from '../../../support/paths.ts';
import type { Codebase, Liveness, Role, Root } from '../../module-system.ts';
import { FIXTURE_FOLDER } from '../../module-system.ts';
import type { Finder } from '../resolve/finder.ts';
import type { Layout } from '../resolve/layout.ts';

const ALWAYS_RUN = /^(?:__main__|manage|wsgi|asgi|lambda_function|function_app|streamlit_app)\.py$/;
const CONVENTIONAL = /^(?:main|app|application|cli|server|run|worker|handler)\.pyw?$/;
const SUPPORT_NAME =
  /^(?:setup|conftest|conf|noxfile|fabfile|dodo|locustfile|hatch_build|gunicorn\.conf|sitecustomize|\w*settings)\.py$|\.pyi$/;
const SUPPORT_FOLDER =
  /(?:^|\/)(?:\.[^/]+|migrations|alembic|settings|examples?|samples?|demos?|bench(?:marks?)?|fixtures|notebooks)\/|^(?:docs?|dags)\//;
const SCRIPT_FOLDER = /^(?:tools|bin|hooks)\/|(?:^|\/)scripts?\//;
/** Django and Celery load these from every app by name. */
const DJANGO =
  /(?:^|\/)(?:(?:models|admin|apps|urls|tasks|rules|imagegenerators|search_indexes|wagtail_hooks|translation|cms_\w+)(?:\/__init__)?\.py$|management\/commands\/|templatetags\/|(?:locale|formats)\/\w+\/formats\.py$)/;

export function livenessOf(
  { workspace, tree, modules, readDocument }: Codebase,
  layout: Layout,
  finder: Finder,
): Liveness {
  const projects = new Set(layout.projects);
  const packageOf = (path: string): string => foldersAbove(path).find((folder) => projects.has(folder)) ?? '';
  const moduleNamed = (dotted: string, folder: string): string[] => {
    const trail = /^\w[\w.]*$/.test(dotted) ? finder.follow(dotted, folder) : undefined;
    const last = trail?.rest.length === 0 ? trail.last : undefined;
    return last?.files ?? [];
  };
  const startedBy = (word: string, folder: string): string[] => {
    if (word.endsWith('.py')) return [joinPath(folder, `./${word}`)];
    // The argument of a runner, as in `python -m worker`.
    if (/^\.\/\w+$/.test(word)) return moduleNamed(word.slice(2), folder);
    return /[.:]/.test(word) ? moduleNamed(word.replace(/:.*|\.(?:lambda_)?handler$/, ''), folder) : [];
  };

  const declaredIn = (project: string): string[] => {
    const pyproject = readDocument(joinPath(project, 'pyproject.toml'));
    const tables = [mappingOf(pyproject, 'project'), mappingOf(pyproject, 'tool', 'poetry')];
    const scripts = stringsIn(
      tables.map((table) => ['scripts', 'gui-scripts', 'entry-points', 'plugins'].map((key) => table[key])),
    );
    const legacy = ['setup.py', 'setup.cfg']
      .map((name) => readText(workspace, joinPath(project, name)) ?? '')
      .join('\n');
    const named = [
      ...scripts,
      ...Array.from(legacy.matchAll(/=[ \t]*([\w.]+)(?::\w|['"]|$)/gm), ([, name = '']) => name),
    ];
    const started = named.flatMap((name) => moduleNamed(name.replace(/:.*/, '').trim(), project));
    const isDistributed = legacy.trim() !== '' || tables.some((table) => table.name !== undefined);
    const distribution = String(
      tables.find((table) => table.name)?.name ?? /\bname\s*=\s*['"]?([\w-]+)/.exec(legacy)?.[1],
    );
    const top = moduleNamed(distribution.replaceAll('-', '_'), project);
    // The users of a library may import any module without an underscore.
    const isLibrary = /Software Development :: Libraries/.test(
      `${legacy}${stringsIn(tables.map((table) => table.classifiers))}`,
    );
    const importable = top.flatMap((file) =>
      isLibrary && nameOf(file) === '__init__.py' ? tree.filesUnder(folderOf(file)) : [],
    );
    return isDistributed
      ? [
          ...started,
          ...top,
          ...importable.filter((file) => !/(?:^|\/)_/.test(below(project, file))),
          ...publicPackagesOf(project),
        ]
      : started;
  };
  const publicPackagesOf = (project: string): string[] =>
    tree
      .named('__init__.py')
      .filter(
        (file) =>
          isWithin(project, file) &&
          packageOf(file) === project &&
          !/(?:^|\/)_/.test(below(project, folderOf(file))) &&
          (modules.get(file)?.exports.length || !layout.isRegular(folderOf(folderOf(file)))),
      );

  return {
    packageOf,
    startedBy,
    roots(isImported) {
      const roots: Root[] = layout.projects.flatMap(declaredIn).map((path) => [path, 'entry']);
      const usesDjango =
        tree.named('manage.py').length > 0 ||
        [...modules.values()].some(({ imports }) => imports.some(({ from }) => from.startsWith('django.')));
      const roleOf = (path: string): Role | undefined => {
        const name = nameOf(path);
        const inner = below(packageOf(path), path);
        if (
          SUPPORT_NAME.test(name) ||
          SUPPORT_FOLDER.test(inner) ||
          FIXTURE_FOLDER.test(path) ||
          (usesDjango && DJANGO.test(inner))
        )
          return 'support';
        if (ALWAYS_RUN.test(name) || (CONVENTIONAL.test(name) && !isImported(path))) return 'entry';
        if (SCRIPT_FOLDER.test(inner) && !isImported(path)) return 'support';
        // An empty `__init__.py` only marks its folder.
        const facts = modules.get(path);
        return name === '__init__.py' && facts?.imports.length === 0 && facts.exports.length === 0
          ? 'support'
          : undefined;
      };
      for (const path of modules.keys()) {
        const role = roleOf(path);
        // Django finds the classes of these files. A function that is not registered has to be imported.
        const isOfClasses =
          role === 'support' && /(?:^|\/)(?:models|admin|apps)\.py$/.test(path) && !SUPPORT_FOLDER.test(path);
        const classes = isOfClasses
          ? modules
              .get(path)
              ?.exports.map(({ name }) => name)
              .filter((name) => /^[A-Z]/.test(name))
          : undefined;
        if (role) roots.push([path, role, classes]);
      }
      return roots;
    },
    loadedWith: (path) =>
      foldersAbove(path)
        .map((folder) => joinPath(folder, '__init__.py'))
        .filter((file) => workspace.has(file)),
  };
}
