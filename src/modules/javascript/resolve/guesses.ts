import { isBuiltin } from 'node:module';
import { readText } from '../../../support/encoding.ts';
import { isWithin } from '../../../support/files.ts';
import { mappingOf } from '../../../support/foreign-files.ts';
import { below, folderOf, foldersAbove, joinPath, nameOf } from '../../../support/paths.ts';
import { escapeRegex, words } from '../../../support/text.ts';
import { CODE_EXTENSION, findByEnding, findFiles } from './files.ts';
import { globTest } from './glob-test.ts';
import { findSources, type NpmProject } from './npm-project.ts';
import { isRelative, type Request } from './resolve-path.ts';
import { fillStar, matchKey, packageNameOf } from './subpaths.ts';

/** Paths in strings are relative to the file or to its package, and may name compiled files. */
export function findMentioned(request: Request): string[] {
  const { project, specifier, folder } = request;
  const paths = [folder, project.packages.around(folder).folder].map((base) => joinPath(base, `./${specifier}`));
  const found = paths.flatMap((path) => [...findFiles(project, path), ...findSources(project, path)]);
  const guessed = found.length > 0 ? [...new Set(found)] : guessAlias(request);
  const isPartial = guessed.length === 0 && (CODE_EXTENSION.test(specifier) || /^\/.*\//.test(specifier));
  return isPartial ? findByEnding(project, specifier, project.packages.around(folder).folder) : guessed;
}

/** Bundlers define aliases in code, which Forge does not run. Most of them follow one of a few habits. */
function aliasPaths({ project, specifier, folder }: Request): string[] {
  const base = project.packages.around(folder).folder;
  const rest = specifier.replace(/^(?:[@~#]{0,2}\/|[@~#$])/, '');
  const ofTools = project.conventionsIn(base).tools.flatMap(({ aliases = {} }) => Object.entries(aliases));
  const configured = [
    ...project.aliasesIn(base),
    ...ofTools.map(([name, target]) => [name, joinPath(base, target)] as const),
  ]
    .filter(([name]) => specifier === name || specifier.startsWith(`${name}/`))
    .map(([name, target]) => joinPath(target, `.${specifier.slice(name.length)}`));
  const habits = /^\W|\//.test(specifier) ? ['src', 'app', ''] : [];
  return [
    ...configured,
    ...habits.map((name) => joinPath(joinPath(base, name), rest)),
    ...rootsAbove(specifier, folder, base).map((root) => joinPath(root, specifier)),
  ];
}

export function mayBeAlias({ project, specifier, folder, tsconfig }: Request): boolean {
  const base = project.packages.around(folder).folder;
  const name = packageNameOf(specifier);
  const homes = [
    base,
    joinPath(base, 'src'),
    ...rootsAbove(specifier, folder, base),
    ...(tsconfig?.baseUrl === undefined ? [] : [tsconfig.baseUrl]),
  ];
  const provided = project.conventionsIn(base).tools.flatMap(({ provides }) => (provides ? words(provides) : []));
  const isHere = (home: string): boolean => {
    const path = joinPath(home, name.replace(/^@/, ''));
    return project.tree.hasFolder(path) || (home !== base && findFiles(project, path).length > 0);
  };
  return (
    matchKey(
      Object.keys(tsconfig?.paths ?? {}).filter((key) => key !== '*'),
      specifier,
    ) !== undefined ||
    matchKey(provided, name) !== undefined ||
    [...project.aliasesIn(base).keys()].some((alias) => isWithin(alias, specifier)) ||
    homes.some(isHere) ||
    isMadeByPlugin(project, base, specifier)
  );
}

/** A bundler's plugin has to spell out the specifier that it answers. */
function isMadeByPlugin({ tree, workspace }: NpmProject, base: string, specifier: string): boolean {
  const spelt = new RegExp(
    `(?:===?\\s*|\\b(?:const|let) \\w+ = )['"]${escapeRegex(specifier)}['"]|['"]${escapeRegex(specifier)}['"]\\s*:`,
  );
  return tree
    .filesIn(base)
    .some(
      (file) =>
        /(?:vite|rollup|rolldown|webpack|esbuild)[\w.-]*\.[cm]?[jt]s$/.test(nameOf(file)) &&
        spelt.test(readText(workspace, file) ?? ''),
    );
}

/** What a bundler takes in place of a file that is not there: another by the `browser` field, or a module of its own making. */
export function replacementOf({ project, specifier, folder }: Request): string[] | undefined {
  const { folder: base, manifest } = project.packages.around(folder);
  const bare = (path: string): string => path.replace(CODE_EXTENSION, '').replace(/\/index$/, '');
  const wanted = bare(joinPath(folder, specifier));
  const entry = Object.entries(mappingOf(manifest.browser)).find(([key]) => bare(joinPath(base, key)) === wanted);
  if (entry) return typeof entry[1] === 'string' ? findFiles(project, joinPath(base, entry[1])) : [];
  return (!isRelative(specifier) && /\bvirtual\b/.test(specifier)) || isMadeByPlugin(project, base, specifier)
    ? []
    : undefined;
}

export function guessAlias(request: Request): string[] {
  const { project, specifier, folder } = request;
  if (isRelative(specifier) || isBuiltin(specifier)) return [];
  if (project.packages.rangeOf(packageNameOf(specifier), folder) !== undefined) return [];
  return (
    aliasPaths(request)
      .map((path) => findFiles(project, path))
      .find((files) => files.length > 0) ?? []
  );
}

export function expandGlob(request: Request): string[] {
  const { project, specifier, folder, tsconfig } = request;
  const fixed = folderOf(specifier.replace(/[*{[?].*/s, ''));
  const alias = tsconfig && matchKey(Object.keys(tsconfig.paths), `${fixed}/`);
  const aliased = alias && tsconfig.paths[alias.key]?.map((target) => joinPath('', fillStar(target, alias.star)));
  const bases = isRelative(specifier)
    ? [joinPath(folder, fixed)]
    : specifier.startsWith('/')
      ? foldersAbove(`${folder}/-`).map((each) => joinPath(each, `.${fixed}`))
      : aliased || (/^\W/.test(specifier) ? aliasPaths({ ...request, specifier: `${fixed}/` }) : []);
  const base = bases.find((each) => project.tree.hasFolder(each));
  if (base === undefined) return [];
  const pattern = below(fixed, specifier);
  const files = pattern === '*' ? project.tree.filesIn(base) : project.tree.filesUnder(base);
  const matches = globTest('', [pattern]);
  return files.filter((file) => matches(below(base, file)));
}

/** Code that names a folder of modules probably hands it to something that loads them all. */
export function filesOfMentionedFolder({ project, specifier, folder }: Request): readonly string[] {
  const base = project.packages.around(folder).folder;
  const isAlias = (path: string): boolean => [...project.aliasesIn(base).values()].includes(path);
  const found = [folder, base]
    .map((each) => joinPath(each, specifier))
    .find((path) => project.tree.hasFolder(path) && !isWithin(path, folder) && !isAlias(path));
  const isOfModules =
    found !== undefined &&
    isRelative(specifier) &&
    !/^(?:src|source|app|lib|dist|build|components)$/.test(nameOf(found));
  return isOfModules && project.packages.around(found).folder === base
    ? project.tree.filesIn(found).filter((file) => project.modules.has(file))
    : [];
}

/** A bundler may be told to look for `app/dom` in any folder above the importer. */
function rootsAbove(specifier: string, folder: string, base: string): string[] {
  return /^\w.*\//.test(specifier)
    ? foldersAbove(`${folder}/-`).filter((each) => each !== base && isWithin(base, each))
    : [];
}
