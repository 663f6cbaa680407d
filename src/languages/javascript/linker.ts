import { isBuiltin } from 'node:module';
import { ensure, lazy } from '../../support/collections.ts';
import { below, folderOf, joinPath } from '../../support/paths.ts';
import { type ImportFact, mentionOf } from '../facts.ts';
import { type Link, type Linker, type Resolution, UNKNOWN } from '../module-system.ts';
import { findFiles } from './files.ts';
import { globTest } from './glob-test.ts';
import { findSources, type NpmProject } from './npm-project.ts';
import { isRelative, type Request, resolve } from './resolve.ts';
import { fillStar, matchKey, packageNameOf } from './subpaths.ts';
import type { Tsconfig } from './tsconfig.ts';

/** Loaders before the path, and a query or a fragment after it. They change what the import gives. */
const DECORATION = /^.*!|(?<=.)(?:\?.*|#[^/]*)$/gs;

export function linkerOf(project: NpmProject): Linker['link'] {
  const tsconfigs = new Map<string, Tsconfig | undefined>();
  const known = new Map<Tsconfig | undefined, Map<string, Map<string, Resolution>>>();
  const requestOf = (path: string, specifier: string): Request => {
    const tsconfig = ensure(tsconfigs, path, () => project.tsconfigs.of(path));
    return { project, specifier, folder: folderOf(path), tsconfig };
  };
  const resolveOnce = (request: Request): Resolution => {
    const inFolder = ensure(
      ensure(known, request.tsconfig, () => new Map()),
      request.folder,
      () => new Map(),
    );
    return ensure(inFolder, request.specifier, () => resolve(request));
  };
  const declarations = lazy(() =>
    [...project.modules].flatMap(([path, { declares }]) => declares?.map((name) => requestOf(path, name)) ?? []),
  );
  const declared = lazy(() =>
    declarations()
      .map(({ specifier }) => specifier)
      .filter((name) => !name.startsWith('*') && !isRelative(name)),
  );
  const augmented = lazy(() => new Set(declarations().flatMap((request) => resolveOnce(request).targets)));

  return (path, written) => {
    const request = requestOf(path, /[!?#]/.test(written.from) ? written.from.replace(DECORATION, '') : written.from);
    if (written.glob)
      return [
        { fact: written, targets: expandGlob({ ...request, specifier: written.from }).filter((file) => file !== path) },
      ];
    const isDecorated = request.specifier !== written.from;
    let fact: ImportFact = written;
    if (isDecorated) fact = { ...written, kind: written.kind ?? 'lazy', names: undefined, whole: true };
    else if (written.usedAsType && !request.tsconfig?.keepsImports) fact = { ...written, kind: 'type' };

    const found = resolveOnce(request);
    if (fact.kind === 'mention')
      return [{ fact, targets: found.targets.length > 0 ? found.targets : findMentioned(request) }];
    const link: Link = { fact, ...(found.missing && matchKey(declared(), request.specifier) ? UNKNOWN : found) };
    // `declare module './a'` adds names to a module from outside.
    if (augmented().size > 0 && link.targets.some((target) => augmented().has(target))) link.unsure = true;
    const guessed = link.targets.length > 0 || link.missing ? [] : guessAlias(request);
    if (guessed.length === 0) return [link];
    return link.package === undefined
      ? [{ fact, targets: guessed, unsure: true }]
      : [link, { fact: mentionOf(fact.from, fact.at), targets: guessed }];
  };
}

/** Paths in strings are relative to the file or to its package, and may name compiled files. */
function findMentioned(request: Request): string[] {
  const { project, specifier, folder } = request;
  const paths = [folder, project.packages.around(folder).folder].map((base) => joinPath(base, `./${specifier}`));
  const found = paths.flatMap((path) => [...findFiles(project, path), ...findSources(project, path)]);
  return found.length > 0 ? [...new Set(found)] : guessAlias(request);
}

/** Bundlers define aliases in code, which Forge does not run. Most of them follow one of a few habits. */
function aliasPaths({ project, specifier, folder }: Request): string[] {
  const base = project.packages.around(folder).folder;
  const rest = specifier.replace(/^(?:[@~#]{0,2}\/|[@~#$])/, '');
  return ['src', 'app', ''].map((name) => joinPath(joinPath(base, name), rest));
}

function guessAlias(request: Request): string[] {
  const { project, specifier, folder } = request;
  if (isRelative(specifier) || isBuiltin(specifier) || !/^\W|\//.test(specifier)) return [];
  if (project.packages.rangeOf(packageNameOf(specifier), folder) !== undefined) return [];
  return (
    aliasPaths(request)
      .map((path) => findFiles(project, path))
      .find((files) => files.length > 0) ?? []
  );
}

function expandGlob(request: Request): string[] {
  const { project, specifier, folder, tsconfig } = request;
  const fixed = folderOf(specifier.replace(/[*{[?].*/s, ''));
  const alias = tsconfig && matchKey(Object.keys(tsconfig.paths), `${fixed}/`);
  const aliased = alias && tsconfig.paths[alias.key]?.map((target) => joinPath('', fillStar(target, alias.star)));
  const bases = isRelative(specifier)
    ? [joinPath(folder, fixed)]
    : aliased || (/^\W/.test(specifier) ? aliasPaths({ ...request, specifier: `${fixed}/` }) : []);
  const base = bases.find((each) => project.tree.hasFolder(each));
  if (base === undefined) return [];
  const pattern = below(fixed, specifier);
  const files = pattern === '*' ? project.tree.filesIn(base) : project.tree.filesUnder(base);
  const matches = globTest('', [pattern]);
  return files.filter((file) => matches(below(base, file)));
}
