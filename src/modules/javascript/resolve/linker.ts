import { isBuiltin } from 'node:module';
import { ensure } from '../../../support/collections.ts';
import { below, folderOf, joinPath } from '../../../support/paths.ts';
import { mentionOf } from '../../facts.ts';
import type { Link, Linker, Resolution } from '../../module-system.ts';
import { findFiles } from './files.ts';
import { globTest } from './glob-test.ts';
import { findSources, type NpmProject } from './npm-project.ts';
import { resolve } from './resolve.ts';
import { isRelative, type Request } from './resolve-path.ts';
import { fillStar, matchKey, packageNameOf } from './subpaths.ts';
import type { Tsconfig } from './tsconfig.ts';

/** Loaders before the path, and a query or a fragment after it. They change what the import gives. */
const DECORATION = /^.*!|(?<=.)(?:\?.*|#[^/]*)$/gs;
const PLAIN_RELATIVE = /^\.\.?\/.*\w$/;

/** What the imports of one file have in common. */
interface Importer extends Omit<Request, 'specifier'> {
  path: string;
  /** Shared by the files of a folder, by specifier. */
  known: Map<string, Resolution>;
}

export function linkerOf(project: NpmProject): Linker['link'] {
  const byFolder = new Map<Tsconfig | undefined, Map<string, Importer['known']>>();
  const byPath = new Map<string, Resolution>();
  let current: Importer | undefined;
  const importerAt = (path: string): Importer => {
    if (current?.path === path) return current;
    const folder = folderOf(path);
    const tsconfig = project.tsconfigs.of(path);
    const known = ensure(
      ensure(byFolder, tsconfig, () => new Map()),
      folder,
      () => new Map(),
    );
    current = { project, folder, tsconfig, path, known };
    return current;
  };

  const resolveOnce = ({ folder, tsconfig, known }: Importer, specifier: string): Resolution => {
    let found = known.get(specifier);
    if (found) return found;
    // Relative specifiers from many folders come to the same few files.
    const isPlain = PLAIN_RELATIVE.test(specifier) && !tsconfig?.rootDirs.length && !tsconfig?.moduleSuffixes.length;
    const path = isPlain ? joinPath(folder, specifier) : undefined;
    found = (path && byPath.get(path)) || resolve({ project, folder, tsconfig, specifier });
    if (path && !found.missing) byPath.set(path, found);
    known.set(specifier, found);
    return found;
  };

  // `declare module 'a'` makes a module up, or adds names to one from outside.
  const declarations = [...project.modules].flatMap(([path, { declares = [] }]) =>
    declares.map((name) => ({ path, name })),
  );
  const declared = declarations.map(({ name }) => name).filter((name) => !name.startsWith('*') && !isRelative(name));
  const augmented = new Set(declarations.flatMap(({ path, name }) => resolveOnce(importerAt(path), name).targets));

  return (path, written) => {
    const importer = importerAt(path);
    if (written.glob) {
      const files = expandGlob({ ...importer, specifier: written.from });
      return [{ fact: written, targets: files.filter((file) => file !== path) }];
    }
    const specifier = /[!?#]/.test(written.from) ? written.from.replace(DECORATION, '') : written.from;
    let fact = written;
    if (specifier !== written.from) fact = { ...written, kind: written.kind ?? 'lazy', names: undefined, whole: true };
    else if (written.usedAsType && !importer.tsconfig?.keepsImports) fact = { ...written, kind: 'type' };

    const { targets, package: name, missing, unsure } = resolveOnce(importer, specifier);
    if (targets.length > 0) {
      const isAugmented = augmented.size > 0 && targets.some((target) => augmented.has(target));
      return [{ fact, targets, package: name, missing, unsure: isAugmented || unsure }];
    }
    const request = { ...importer, specifier };
    if (fact.kind === 'mention') return [{ fact, targets: findMentioned(request) }];
    if (missing && !matchKey(declared, specifier)) return [{ fact, targets, package: name, missing }];
    const guessed = guessAlias(request);
    if (name === undefined) return [{ fact, targets: guessed, unsure: true }];
    const link: Link = { fact, targets, package: name };
    return guessed.length === 0 ? [link] : [link, { fact: mentionOf(fact.from, fact.at), targets: guessed }];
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
  const configured = [...project.aliasesIn(base)]
    .filter(([name]) => specifier === name || specifier.startsWith(`${name}/`))
    .map(([name, target]) => joinPath(target, `.${specifier.slice(name.length)}`));
  const habits = /^\W|\//.test(specifier) ? ['src', 'app', ''] : [];
  return [...configured, ...habits.map((name) => joinPath(joinPath(base, name), rest))];
}

function guessAlias(request: Request): string[] {
  const { project, specifier, folder } = request;
  if (isRelative(specifier) || isBuiltin(specifier)) return [];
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
