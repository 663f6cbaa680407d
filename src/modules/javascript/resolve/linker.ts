import { ensure } from '../../../support/collections.ts';
import { isWithin } from '../../../support/files.ts';
import { folderOf, joinPath } from '../../../support/paths.ts';
import { mentionOf } from '../../facts.ts';
import type { Link, Linker, Resolution } from '../../module-system.ts';
import { expandGlob, filesOfMentionedFolder, findMentioned, guessAlias, mayBeAlias, replacementOf } from './guesses.ts';
import type { NpmProject } from './npm-project.ts';
import { resolve } from './resolve.ts';
import { isRelative, type Request } from './resolve-path.ts';
import { matchKey } from './subpaths.ts';
import type { Tsconfig } from './tsconfig.ts';

/** Loaders before the path, and a query or a fragment after it. They change what the import gives. */
const DECORATION = /^.*!|(?<=.)(?:\?.*|#[^/]*)$/gs;
/** Tests, scripts and the settings of most tools name files by a glob without loading them. */
const SELECTS_FILES =
  /(?:^|\/)(?!gulp|grunt|[\w-]*orm)(?:[^/]*(?:\.config|\.conf|rc\.|\.test|\.spec|knip|lint)[\w.-]*|(?:scripts|tools)\/.*)$/i;
const BUNDLES = /(?:webpack|rollup|vite|esbuild|rspack)[^/]*$/;
const PLAIN_RELATIVE = /^\.\.?\/.*\w$/;

/** What the imports of one file have in common. */
interface Importer extends Omit<Request, 'specifier'> {
  path: string;
  /** Shared by the files of a folder, by specifier. */
  known: Map<string, Resolution>;
}

export function linkerOf(project: NpmProject): Required<Pick<Linker, 'link' | 'mayBeOwn'>> {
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

  const mayBeOwn = (path: string, specifier: string): boolean =>
    matchKey(declared, specifier) !== undefined || mayBeAlias({ ...importerAt(path), specifier });
  const link: Linker['link'] = (path, written) => {
    const importer = importerAt(path);
    if (written.isSetting && SELECTS_FILES.test(path)) return [];
    if (written.glob) {
      const filesFor = (specifier: string): string[] => expandGlob({ ...importer, specifier });
      const left = new Set([path, ...(written.except ?? []).flatMap(filesFor)]);
      return [{ fact: written, targets: filesFor(written.from).filter((file) => !left.has(file)) }];
    }
    const specifier = /[!?#]/.test(written.from) ? written.from.replace(DECORATION, '') : written.from;
    let fact = written;
    if (specifier !== written.from)
      fact = {
        ...written,
        kind: written.kind ?? 'lazy',
        names: undefined,
        whole: true,
        asText: /[?&]raw\b|raw-loader!/.test(written.from) || undefined,
      };
    else if (written.usedAsType && !importer.tsconfig?.keepsImports) fact = { ...written, kind: 'type' };

    const { targets, package: name, missing, unsure } = resolveOnce(importer, specifier);
    if (targets.length > 0) {
      const isAugmented = augmented.size > 0 && targets.some((target) => augmented.has(target));
      return [{ fact, targets, package: name, missing, unsure: isAugmented || unsure }];
    }
    const request = { ...importer, specifier };
    if (fact.kind === 'mention') {
      const named = findMentioned(request);
      // A bundler's entry in a folder that only running its configuration would tell.
      if (named.length === 0 && /^index\.\w+$/.test(specifier) && BUNDLES.test(path)) {
        const home = project.packages.around(importer.folder).folder;
        const mains = project.tree
          .named(specifier)
          .filter((file) => isWithin(home, file) && project.modules.get(file)?.exports.length === 0);
        return [{ fact, targets: mains }];
      }
      const listed = named.length === 0 ? filesOfMentionedFolder(request) : [];
      return [listed.length > 0 ? { fact: { ...fact, isGuess: true }, targets: listed } : { fact, targets: named }];
    }
    const replacement = missing && replacementOf(request);
    if (replacement) return [{ fact, targets: replacement, unsure: true }];
    if (missing && !matchKey(declared, specifier)) return [{ fact, targets, package: name, missing }];
    const guessed = guessAlias(request);
    if (name === undefined) return [{ fact, targets: guessed, unsure: true }];
    const outside: Link = { fact, targets, package: name };
    return guessed.length === 0 ? [outside] : [outside, { fact: mentionOf(fact.from, fact.at), targets: guessed }];
  };
  return { link, mayBeOwn };
}
